2
 x**2 + y**2 - 4.0E+00;
 x*y - 1;

TITLE : a circle and a hyperbola
