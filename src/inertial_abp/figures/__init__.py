"""One module a figure. Each has `draw(settings, *tables)`, and computes no physics."""
