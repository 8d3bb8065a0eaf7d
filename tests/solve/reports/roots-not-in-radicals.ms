# The system of a public report: https://github.com/sympy/sympy/issues/11179
x,y
0
5*x*y^6+3*x^3*y+2,
x^5+y^5-1
