# The system of a public report: https://github.com/sumiya11/Groebner.jl/pull/225
x,y,z
0
x^2+2147483629*y+1,
x*y+z+1
