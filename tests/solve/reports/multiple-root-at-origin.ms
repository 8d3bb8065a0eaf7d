# The system of a public report: https://github.com/algebraic-solving/msolve/pull/9
x,y
0
x^3,
y^3
