"""What the kernel is built from: a vector type, elementary functions and random numbers."""
