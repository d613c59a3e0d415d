:- module(nominal_show_latex_symbols, [formula//2, plain_text//1]).
:- encoding(utf8).
:- use_module('../base/registry', [is_constant/2]).
:- use_module(text, [verbatim/2]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(dcg/basics), [atom//1, digits//1]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3]).

/** <module> Tokens as LaTeX

No character of a user's text reaches TeX unless it is known to stand for itself. Spaces are as
the notation has them, so every symbol is made an ordinary one.
*/

%!  formula(+Modules:list(atom), +Tokens:list)// is det.
%   The codes of Tokens in math mode.

formula(Modules, Tokens) -->
    foldl(token(Modules), Tokens).

token(_, text(Text)) --> !,
    { verbatim(text(Text), String), string_codes(String, Codes) },
    notation(Codes).
token(_, op(\)) --> !, ".\\,".
token(Modules, spaced(Name)) --> !, "\\;", token(Modules, op(Name)), "\\;".
token(Modules, op(Name)) --> !,
    {   memberchk(Name-Text, [(->)-"→", (\=)-"≠", (=<)-"≤", (>=)-"≥", '~='-"≈", (==)-"≡"])
    ->  true
    ;   Text = Name
    },
    token(Modules, text(Text)).
token(_, leaf([])) --> !, "[\\,]".
token(_, leaf(Integer)) --> { integer(Integer) }, !, "{", atom(Integer), "}".
token(Modules, Token) -->
    { verbatim(Token, String),
      string_codes(String, Codes)
    },
    (   { Token = leaf(Leaf), string(Leaf) }
    ->  in_font(texttt, Codes)
    ;   { is_metavariable(Token, Modules, Codes, Stem, Index, Primes) }
    ->  ( { Stem = [Code], symbol(Code, Math) } -> "{", atom(Math), "}"
        ; { Stem = [Code], is_letter(Code) } -> [Code]
        ; in_font(textit, Stem)
        ),
        ( { Index == [] } -> [] ; "_{", Index, "}" ),
        Primes
    ;   in_font(textsf, Codes)
    ).

% A variable or a name, such as `T1`. Where no constant is declared, a name is a single letter.
is_metavariable(Token, Modules, Codes, [First|Stem], Index, Primes) :-
    once(( append([[First|Stem], Index, Primes], Codes),
           phrase(digits(_), Index),
           forall(member(Prime, Primes), Prime == 0'\')
         )),
    (   Token = leaf(Atom)
    ->  atom(Atom),
        code_type(First, csymf),
        \+ ( member(Module, Modules), is_constant(Module, Atom) ),
        ( Stem == [] -> true ; member(Module, Modules), is_constant(Module, _) -> true )
    ;   Token = variable(_)
    ).

notation([]) --> [].
notation([First, Second|Codes0]) -->
    { is_letter(First), is_letter(Second) },
    !,
    { letters(Codes0, Letters, Codes) },
    in_font(textsf, [First, Second|Letters]),
    notation(Codes).
notation([Code|Codes]) -->
    (   { Code == 0'\s }
    ->  "\\;"
    ;   { is_letter(Code) ; memberchk(Code, `0123456789()[].|/`) }
    ->  [Code]
    ;   { memberchk(Code, `+-*=<>:;,!?@`) }
    ->  "{", [Code], "}"
    ;   { Code == 0'~ }
    ->  "{\\sim}"
    ;   { memberchk(Code, `{}#&%`) }
    ->  "\\", [Code]
    ;   { symbol(Code, Math) }
    ->  "{", atom(Math), "}"
    ;   in_font(textsf, [Code])
    ),
    notation(Codes).

letters([Code|Codes0], [Code|Letters], Codes) :-
    is_letter(Code),
    !,
    letters(Codes0, Letters, Codes).
letters(Codes, [], Codes).

is_letter(Code) :-
    Code < 128,
    code_type(Code, csymf),
    Code \== 0'_.

% A long text can be broken into pieces, which are shorter if they may hold boxes.
in_font(Font, Codes) -->
    { ( member(Code, Codes), Code > 0x52F -> length(Start, 8) ; length(Start, 32) ),
      append(Start, [Next|Rest], Codes),
      \+ memberchk(0'\n, Codes)
    },
    !,
    in_font(Font, Start), "\\allowbreak\n", in_font(Font, [Next|Rest]).
in_font(Font, Codes) -->
    "\\", atom(Font), "{",
    (   { memberchk(0'\n, Codes) }
    ->  "\\begin{tabular}[b]{@{}l@{}}", foldl(character, Codes), "\\end{tabular}"
    ;   foldl(character, Codes)
    ),
    "}".

%!  plain_text(+Text:text)// is det.
%   The codes of Text in text mode.

plain_text(Text) -->
    { verbatim(text(Text), String), string_codes(String, Codes) },
    "$", in_font(textnormal, Codes), "$".

% The typewriter font has all of ASCII, but keeps its straight quotes elsewhere.
character(Code) -->
    { char_code(Char, Code) },
    (   { is_letter(Code) ; memberchk(Code, `0123456789()[].,:;/+*=@`) }
    ->  [Code]
    ;   { memberchk(Char-Text, [' '-'\\ ', '\n'-'\\\\{}', (-)-'-{}']) }
    ->  atom(Text)
    ;   { Code < 128 }
    ->  { memberchk(Char-Slot, ['\''-13, '`'-18, Char-Code]) },
        "{\\usefont{OT1}{cmtt}{m}{n}\\char", atom(Slot), "}"
    ;   { symbol(Code, Math) }
    ->  "\\ensuremath{", atom(Math), "}"
    ;   { format(atom(Hex), "~|~`0t~16R~4+", [Code]) },
        "\\nominalchar{", atom(Hex), "}{", [Code], "}{",
        ( { cyrillic(Code, Slot) } -> "\\nominalcyrillic{", atom(Slot), "}" ; [] ),
        "}"
    ).

% The AMS fonts, in the order of their slots.
cyrillic(Code, Slot) :-
    member(Start-Letters,
           [ 0-`ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя`,
             65-`АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ`, 94-`ЬЪ`,
             97-`абцдефгхијклмнопчрстувщшыз`, 126-`ьъ`
           ]),
    nth0(Offset, Letters, Code),
    !,
    Slot is Start+Offset.

symbol(Code, Math) :-
    Code > 127,
    char_code(Char, Code),
    symbols(Table),
    sub_atom(Table, Before, 1, _, Char),
    !,
    Start is Before+1,
    sub_atom(Table, Start, _, 0, Rest),
    atomic_list_concat([Math|_], ' ', Rest).

% Each character is followed by its LaTeX, and that by a space.
symbols('α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ϵ\\epsilon ζ\\zeta η\\eta θ\\theta \c
    ι\\iota κ\\kappa λ\\lambda μ\\mu ν\\nu ξ\\xi οo π\\pi ρ\\rho σ\\sigma ς\\varsigma τ\\tau \c
    υ\\upsilon φ\\varphi ϕ\\phi χ\\chi ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda \c
    Ξ\\Xi Π\\Pi Σ\\Sigma Υ\\Upsilon Φ\\Phi Ψ\\Psi Ω\\Omega Α\\mathrm{A} Β\\mathrm{B} Ε\\mathrm{E} \c
    Ζ\\mathrm{Z} Η\\mathrm{H} Ι\\mathrm{I} Κ\\mathrm{K} Μ\\mathrm{M} Ν\\mathrm{N} Ο\\mathrm{O} \c
    Ρ\\mathrm{P} Τ\\mathrm{T} Χ\\mathrm{X} ά\\acute\\alpha έ\\acute\\varepsilon ή\\acute\\eta \c
    ί\\acute\\iota ό\\acute{o} ύ\\acute\\upsilon ώ\\acute\\omega \c
    ⊢\\vdash ⊣\\dashv ⊨\\vDash ⊩\\Vdash →\\to ←\\leftarrow ↔\\leftrightarrow ⟶\\longrightarrow \c
    ⇒\\Rightarrow ⇐\\Leftarrow ⇔\\Leftrightarrow ⟹\\Longrightarrow ↦\\mapsto ↪\\hookrightarrow \c
    ↠\\twoheadrightarrow ⇝\\leadsto ↝\\leadsto ⊸\\multimap ↑\\uparrow ↓\\downarrow ⇑\\Uparrow \c
    ⇓\\Downarrow ∀\\forall ∃\\exists ¬\\neg ∧\\wedge ∨\\vee ⊤\\top ⊥\\bot ∅\\varnothing ∈\\in \c
    ∉\\notin ∋\\ni ⊂\\subset ⊃\\supset ⊆\\subseteq ⊇\\supseteq ⊑\\sqsubseteq ∪\\cup ∩\\cap \c
    ⊔\\sqcup ⊓\\sqcap ⊎\\uplus ≤\\leq ≥\\geq ≠\\neq ≡\\equiv ≈\\approx ≃\\simeq ≅\\cong ∼\\sim \c
    ≺\\prec ≼\\preceq ≜\\triangleq ≔:= ×\\times ·\\cdot ⋅\\cdot ∘\\circ •\\bullet ⋆\\star \c
    ⊕\\oplus ⊗\\otimes ▷\\rhd ◁\\lhd □\\Box ◇\\Diamond ⋄\\diamond ∞\\infty ∣\\mid ∥\\| ‖\\| \c
    ⟨\\langle ⟩\\rangle ⟦[\\![ ⟧]\\!] ⌊\\lfloor ⌋\\rfloor ⌈\\lceil ⌉\\rceil …\\ldots −- \c
    ℓ\\ell ℕ\\mathbb{N} ℤ\\mathbb{Z} ℝ\\mathbb{R} 𝔹\\mathbb{B} ′{}^\\prime \c
    ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ').
