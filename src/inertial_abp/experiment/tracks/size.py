"""How much the reader takes. Past these limits a file is refused before it is parsed."""

POINTS = 10_000_000
BYTES = 2_000_000_000


def check_points(points: int) -> None:
    if points > POINTS:
        raise ValueError(f"{points:,} rows are over the limit of {POINTS:,}; fit a part of them")


def check_bytes(size: int, *, is_all: bool = True) -> None:
    """While a file is unpacked, `size` is only what has come so far."""
    if size > BYTES:
        amount = f"{size / 1e9:.3g} GB of data" if is_all else "unpacked, its data"
        raise ValueError(
            f"{amount} are over the limit of {BYTES / 1e9:g} GB; "
            "keep only the columns and tracks that you need"
        )
