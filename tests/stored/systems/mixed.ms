x, y, z
0
u := x^2 + y^2 - 5,     # simple and double points, some rational
u*(x - 3^12)^2,
x*y = 2 + 0.5*z,
z^2 = 1e3*z,
x != y
