"""Print in any encoding. A character that the encoding lacks is spelt out: β becomes "beta"."""

import codecs
import io
import unicodedata
from encodings import ascii

_SPELLINGS = str.maketrans(
    {
        **{"Ū": "U", "×": "x", "·": "*", "−": "-", "–": "-", "—": "-", "√": "sqrt", "±": "+/-"},
        **{"≤": "<=", "≥": ">=", "≈": "~", "→": "->", "∞": "inf", "°": " deg", "⟨": "<", "⟩": ">"},
        **{"²": "^2", "⁴": "^4", "µ": "u"},
    }
)
_HANDLER = "inertial_abp.spell"
# ASCII under another name, because Typer writes UTF-8 to a stream whose encoding is called "ascii".
_ASCII = "spelt_ascii"


def spell_out_in(*streams: object) -> None:
    for stream in streams:
        if isinstance(stream, io.TextIOWrapper):
            is_ascii = codecs.lookup(stream.encoding).name == "ascii"
            stream.reconfigure(encoding=_ASCII if is_ascii else None, errors=_HANDLER)


def _spell(character: str) -> str | bytes:
    if "\udc80" <= character <= "\udcff":  # a byte of a file name that was not in this encoding
        return character.encode("ascii", "surrogateescape")
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if "CAPITAL" in name else letter.lower()
    decomposed = unicodedata.normalize("NFKD", character.translate(_SPELLINGS))
    return decomposed.encode("ascii", "ignore").decode() or "?"


def _replace(error: UnicodeError) -> tuple[str | bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return _spell(error.object[error.start]), error.start + 1


def _find_codec(name: str) -> codecs.CodecInfo | None:
    if name != _ASCII:
        return None
    codec = ascii.getregentry()
    codec.name = _ASCII
    return codec


codecs.register(_find_codec)
codecs.register_error(_HANDLER, _replace)
