# The system of a public report: https://github.com/algebraic-solving/msolve/issues/230
x,y,z
0
x*y*z-2*x*y-3*x*z-4*y*z+6*x+8*y+12*z-24,
x*y*z-6*x*y-7*x*z-5*y*z+42*x+30*y+35*z-210,
x*y*z-4*x*y-11*x*z-3*y*z+44*x+12*y+33*z-132
