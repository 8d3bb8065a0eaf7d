# The system of a public report: https://github.com/sympy/sympy/issues/24185
x1,x2,x3,x4
0
2*x1*x4+2*x1,
2*x2*x4-2*x2,
2*x3*x4-2*x3,
x1^2+x2^2+x3^2-1
