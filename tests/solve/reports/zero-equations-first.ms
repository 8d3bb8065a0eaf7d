# The system of a public report: https://github.com/algebraic-solving/msolve/issues/311
x,y,z
257
0,
0,
0,
x^2+y^2+z^2,
x+y+z,
y*z+x
