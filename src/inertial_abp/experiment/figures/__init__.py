"""The figure of a fit. It computes no physics."""

from ...output import figures as _before_matplotlib  # noqa: F401
