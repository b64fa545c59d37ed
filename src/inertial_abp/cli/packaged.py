"""Find the workflow's files, in a checkout or in an installed wheel."""

from ..fingerprint import PACKAGE

_IN_WHEEL = PACKAGE / "_workflow"
WORKFLOW = _IN_WHEEL if _IN_WHEEL.is_dir() else PACKAGE.parent.parent
