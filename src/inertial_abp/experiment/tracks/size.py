"""How much the reader takes. Past these limits a file is refused before it is parsed."""

POINTS = 10_000_000
BYTES = 2_000_000_000


def check_points(points: int) -> None:
    if points > POINTS:
        raise ValueError(f"{points:,} rows are over the limit of {POINTS:,}; fit a part of them")


def check_bytes(size: int) -> None:
    if size > BYTES:
        raise ValueError(
            f"{size / 1e9:.3g} GB of data are over the limit of {BYTES / 1e9:g} GB; "
            "keep only the columns and tracks that you need"
        )
