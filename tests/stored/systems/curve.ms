y = x^2, z = x^3
