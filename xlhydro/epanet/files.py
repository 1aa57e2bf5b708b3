"""Reading an input file's text, however it was saved, and choosing where to write a new file."""

import codecs
import gzip
import locale
import zlib
from pathlib import Path

from xlhydro.errors import HydroFileError, HydroValueError, quoted

MAX_BYTES = 50_000_000
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)


def new_file(source: Path, typed: Path | None, suffix: str) -> Path:
    """Where to write what is made from `source`. This fails before the work is done, if it will."""
    own_name = Path(source.name.removesuffix(".gz") or "network").with_suffix(suffix)
    path = typed or source.parent
    path = path / own_name if path.is_dir() else path
    if path.suffix.lower() != suffix:
        raise HydroFileError(f"cannot write {path}: its name must end in {suffix}")
    if path.exists():
        raise HydroFileError(f"{path} already exists; choose another name")
    if not path.parent.is_dir():
        raise HydroFileError(f"cannot write {path}: there is no folder {path.parent}")
    return path


def read_bytes(path: Path) -> bytes:
    """The file's bytes, unpacked if it is gzipped."""
    try:
        with path.open("rb") as file:
            packed = file.peek(2)[:2] == b"\x1f\x8b"
            data = (gzip.GzipFile(fileobj=file) if packed else file).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise HydroFileError(
            f"cannot read {path}: {getattr(error, 'strerror', '') or error}"
        ) from None
    if len(data) > MAX_BYTES:
        raise HydroFileError(f"cannot read {path}: the limit is {MAX_BYTES // 10**6} MB")
    return data


def decoded(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page that had to be assumed, if one was."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    # UTF-16 with no byte order mark: nearly every other byte at the start is zero.
    if not encoding and data[:400].count(0) > len(data[:400]) / 3:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), None
    except LookupError:
        raise HydroValueError(f'{quoted(encoding)} is not an encoding, such as "cp1251"') from None
    except UnicodeError as error:
        if encoding:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise HydroValueError(f"line {line}: it is not {encoding} text") from None
    repaired = data.decode(errors="replace")
    if len(repaired) - len(repaired.encode("ascii", "ignore")) >= 2 * repaired.count("\ufffd"):
        return repaired, "UTF-8 with stray bytes"
    # EPANET's own program saves in the computer's code page, and does not say which that is.
    own = codecs.lookup(locale.getencoding()).name
    for guess in (own if own.startswith("cp") else "cp1252", "cp1252"):
        try:
            return data.decode(guess), guess
        except UnicodeError:
            continue
    return data.decode("latin-1"), "latin-1"
