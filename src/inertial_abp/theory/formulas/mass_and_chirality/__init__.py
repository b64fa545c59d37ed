"""Any theory's MSD with mass and chirality, from its C(t) without them."""
