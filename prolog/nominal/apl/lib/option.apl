% The namespace Option: a value that may be absent.

namespace Option (

  opt  : type -> type.
  none : opt Value.
  some : Value -> opt Value.

  pred get_opt (opt Value) Value.
  get_opt (some Present) Present.

).
