# The points of period five of the Hénon map (x, y) -> (1 - 1.4 x^2 + y, 0.3 x), modulo a prime.
#
# Each definition is one node of the circuit: the iterates are never expanded.
x, y
2305843009213693951
x1 := 1 - 1.4*x^2 + y,
x2 := 1 - 1.4*x1^2 + 0.3*x,
x3 := 1 - 1.4*x2^2 + 0.3*x1,
x4 := 1 - 1.4*x3^2 + 0.3*x2,
x5 := 1 - 1.4*x4^2 + 0.3*x3,
x5 = x,
0.3*x4 = y,
x1 != x     # leaves out the two fixed points
