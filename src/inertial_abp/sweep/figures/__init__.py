"""The sweep's figures. They compute no physics.

Each figure has a module with two functions. `data(settings, *tables)` picks the numbers that the
figure shows, and `draw(page, settings, **data)` draws those numbers and no others. `drawing.py`
calls them, for the workflow and for `abp.figure` alike.
"""

from ...output import figures as _before_matplotlib  # noqa: F401
