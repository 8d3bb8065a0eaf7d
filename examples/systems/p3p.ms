# The depths x, y, z of three points that a camera sees, from the cosines of the angles between their
# rays and their squared distances from each other:
#
#   slp generate p3p.ms --free cxy,cxz,cyz,dxy,dxz,dyz --emit c --name p3p -o p3p.c
x, y, z, cxy, cxz, cyz, dxy, dxz, dyz
0
x^2 + y^2 - 2*cxy*x*y = dxy,
x^2 + z^2 - 2*cxz*x*z = dxz,
y^2 + z^2 - 2*cyz*y*z = dyz
