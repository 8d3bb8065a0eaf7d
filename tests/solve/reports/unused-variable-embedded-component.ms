# The system of a public report: https://github.com/Singular/Singular/issues/1378
x,y,z
0
x*y-y^2,
x^2-y^2
