x² + y² = 4
x·y = 1
