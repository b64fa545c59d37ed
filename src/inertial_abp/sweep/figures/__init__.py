"""One module a figure. Each has `draw(settings, *tables)`, and computes no physics."""

from ...output import figures as _before_matplotlib  # noqa: F401
