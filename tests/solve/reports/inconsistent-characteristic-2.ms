# The system of a public report: https://github.com/sumiya11/Groebner.jl/issues/78
x,y,z
2
x^2+1,
x*y,
y*z+1
