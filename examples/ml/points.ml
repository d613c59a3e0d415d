# Walk from the origin, turning after each step.
let move point (dx, dy) = {x = point.x + dx; y = point.y + dy} in
let square n = n * n in
let rec east (steps, point) =
      if steps == 0 then point else north (steps - 1, move point (steps, 0))
    and north (steps, point) =
      if steps == 0 then point else east (steps - 1, move point (0, steps)) in
let point = east (5, {x = 0; y = 0}) in
(point, square point.x + square point.y)
