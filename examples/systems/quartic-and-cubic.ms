# Trott's quartic, which has four ovals, and a cubic with an isolated real point.
144*(x^4 + y^4) - 225*(x^2 + y^2) + 350*x^2*y^2 + 81
y^2 = x^2*(3/2*x - 1)
