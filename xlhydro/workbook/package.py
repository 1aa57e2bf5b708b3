"""The zip file that holds a workbook's XML parts, read as untrusted input."""

import copy
import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import unquote
from xml.parsers import expat

from lxml import etree

from xlhydro.errors import HydroFileError, quoted
from xlhydro.files import replacing

#: An lxml element; lxml ships no type annotations.
Element: TypeAlias = Any

#: A small zip file can unpack to more than the memory holds.
MAX_UNPACKED_BYTES = 500_000_000
_SIZE_LIMIT = f"{MAX_UNPACKED_BYTES // 1_000_000} MB"
CONTENT_TYPES = "[Content_Types].xml"
#: Options under which lxml expands no entity and fetches nothing.
SAFE_XML = {"resolve_entities": False, "no_network": True, "load_dtd": False}

#: How an .xls file begins, and an encrypted .xlsx file too.
_OLE_SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
#: The bit of a zip member's flags that says it is encrypted.
_ENCRYPTED_FLAG = 0x1
_CHUNK_BYTES = 64 * 1024
_ADVICE_TO_SAVE_AGAIN = "open it in Excel or LibreOffice and save it as .xlsx"
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)


class Relationship(NamedTuple):
    kind: str  # the last word of its type: "worksheet", "table", "externalLink"…
    target: str  # a part's name or, if `external`, a path that is never opened
    external: bool


class Package:
    """A workbook's parts by name. The file is read once and never changed."""

    def __init__(self, data: bytes, path: Path) -> None:
        self.data = data
        self.path = path
        self._changes: dict[str, bytes | None] = {}
        self._refuse_other_formats()
        with self._unzipping():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = [member for member in self._zip.infolist() if not member.is_dir()]
        self._members = {_key(member.filename): member for member in members}
        if len(self._members) < len(members):
            raise self.damaged("it holds two parts of the same name")
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise self.too_large()
        if any(member.flag_bits & _ENCRYPTED_FLAG for member in members):
            raise self._encrypted()
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise self.damaged("it is packed in a way that Excel does not read")
        for member in members:
            # Drawing programs put a harmless DOCTYPE in SVG pictures, which are only copied.
            if not member.filename.lower().endswith(".svg"):
                self._refuse_doctype(member.filename)

    @classmethod
    def open(cls, path: Path) -> "Package":
        try:
            if path.is_dir():
                raise HydroFileError(f"{path} is a folder, not a workbook")
            with path.open("rb") as file:
                chunks, size = [], 0
                while size <= MAX_UNPACKED_BYTES and (chunk := file.read(_CHUNK_BYTES)):
                    chunks.append(chunk)
                    size += len(chunk)
        except FileNotFoundError:
            raise HydroFileError(f"{path} does not exist") from None
        except PermissionError:
            raise HydroFileError(
                f"cannot read {path}: another program has locked it, or you may not read it"
            ) from None
        except OSError as error:
            raise HydroFileError(f"cannot read {path}: {error.strerror or error}") from None
        if size > MAX_UNPACKED_BYTES:
            raise HydroFileError(f"{path} is refused: it is larger than {_SIZE_LIMIT}")
        return cls(b"".join(chunks), path)

    def __contains__(self, part: str) -> bool:
        if (name := self._name(part)) in self._changes:
            return self._changes[name] is not None
        return _key(part) in self._members

    @property
    def parts(self) -> list[str]:
        """The name of every part, in the file's order."""
        names = dict.fromkeys([*map(self._name, self._members), *self._changes])
        return [name for name in names if name in self]

    def read(self, part: str) -> bytes:
        return b"".join(self._chunks(part))

    def xml(self, part: str) -> Element:
        """A fresh tree of one part."""
        with self._parsing(part):
            root = etree.fromstring(self.read(part), etree.XMLParser(**SAFE_XML))
        if root.getroottree().docinfo.doctype:
            raise self._declares_entities(part)
        return root

    def stream(self, part: str, *tags: str) -> Iterator[Element]:
        """Each element with one of the local names `tags`, dropped once it has been seen."""
        parser = etree.XMLPullParser(tag=[f"{{*}}{tag}" for tag in tags], **SAFE_XML)
        with self._parsing(part):
            for chunk in self._chunks(part):
                parser.feed(chunk)
                for _, element in parser.read_events():
                    yield element
                    element.clear()
                    while element.getprevious() is not None:
                        del element.getparent()[0]
            if parser.close().getroottree().docinfo.doctype:
                raise self._declares_entities(part)

    def relationships(self, part: str) -> dict[str, Relationship]:
        """What `part` links to, by id. The package's own links are those of the part ""."""
        if (rels := relationships_part(part)) not in self:
            return {}
        found = {}
        for link in self.xml(rels).iterchildren("{*}Relationship"):
            target = link.get("Target", "").replace("\\", "/")
            if external := link.get("TargetMode") == "External":
                target = unquote(target).replace("\\", "/")
            else:
                joined = posixpath.join("/", posixpath.dirname(part), target)
                target = posixpath.normpath(joined).lstrip("/")
                target = self._name(target if target in self else unquote(target))
            kind = link.get("Type", "").rpartition("/")[2]
            found[link.get("Id", "")] = Relationship(kind, target, external)
        return found

    def changed(self, changes: Mapping[str, bytes | None]) -> "Package":
        """A copy with parts replaced, added or, where the value is None, removed."""
        other = copy.copy(self)
        other._changes = self._changes | {self._name(k): v for k, v in changes.items()}
        return other

    def write(self, path: Path, *, overwrite: bool = True) -> None:
        """Write the package to `path`; a failure leaves whatever was there."""
        with (
            replacing(path, overwrite=overwrite) as temporary,
            zipfile.ZipFile(temporary, "w") as archive,
        ):
            for part in self.parts:
                # The old time stamps are kept, so the same input gives the same bytes.
                info = zipfile.ZipInfo(part)
                if member := self._members.get(_key(part)):
                    info.date_time = member.date_time
                archive.writestr(info, self.read(part), zipfile.ZIP_DEFLATED)

    def damaged(self, cause: str) -> HydroFileError:
        return HydroFileError(f"{self.path} is damaged: {cause}")

    def _name(self, part: str) -> str:
        member = self._members.get(_key(part))
        return member.filename.replace("\\", "/") if member else part

    def _chunks(self, part: str) -> Iterator[bytes]:
        if part not in self:
            raise self.damaged(f"its part {quoted(part)} is missing")
        if (data := self._changes.get(self._name(part))) is not None:
            yield from (data[i : i + _CHUNK_BYTES] for i in range(0, len(data), _CHUNK_BYTES))
            return
        # Read in pieces, zipfile stops at the declared size, so a false size unpacks no more.
        with self._unzipping(), self._zip.open(self._members[_key(part)]) as file:
            while chunk := file.read(_CHUNK_BYTES):
                yield chunk

    def _refuse_other_formats(self) -> None:
        if not self.data:
            raise HydroFileError(f"{self.path} is empty")
        if self.data.startswith(_OLE_SIGNATURE):
            if "EncryptedPackage".encode("utf-16-le") in self.data:
                raise self._encrypted()
            raise HydroFileError(f"{self.path} is in the old .xls format; {_ADVICE_TO_SAVE_AGAIN}")
        if not self.data.startswith(b"PK"):
            raise HydroFileError(
                f"{self.path} is not an .xlsx or .xlsm workbook; {_ADVICE_TO_SAVE_AGAIN}"
            )

    def _refuse_doctype(self, part: str) -> None:
        """Read a part as far as its first element, which is where entities would be declared."""

        def doctype(*_: object) -> None:
            raise self._declares_entities(part)

        def first_element(*_: object) -> None:
            raise StopIteration

        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = doctype
        parser.StartElementHandler = first_element
        # A part that is not XML, or is in an encoding that expat lacks, is checked when parsed.
        with suppress(StopIteration, expat.ExpatError, ValueError, LookupError):
            for chunk in self._chunks(part):
                parser.Parse(chunk)

    @contextmanager
    def _unzipping(self) -> Iterator[None]:
        try:
            yield
        except _ZIP_ERRORS:
            raise self.damaged("it cannot be unpacked; it may have been cut short") from None

    @contextmanager
    def _parsing(self, part: str) -> Iterator[None]:
        try:
            yield
        except etree.XMLSyntaxError:
            raise self.damaged(f"its part {quoted(part)} is not well-formed XML") from None

    def too_large(self) -> HydroFileError:
        return HydroFileError(f"{self.path} is refused: it unpacks to more than {_SIZE_LIMIT}")

    def _encrypted(self) -> HydroFileError:
        return HydroFileError(f"{self.path} is encrypted; save a copy without the password")

    def _declares_entities(self, part: str) -> HydroFileError:
        return HydroFileError(
            f"{self.path} is refused: its part {quoted(part)} declares XML entities or a "
            "document type, which no spreadsheet program writes"
        )


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def relationship_id(element: Element) -> str:
    """An element's `r:id`, in the transitional or the strict namespace."""
    return next((str(v) for k, v in element.attrib.items() if k.endswith("}id")), "")


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def new_child(parent: Element, name: str, index: int | None = None, **attributes: str) -> Element:
    """Add an element in its parent's namespace, at `index` or at the end."""
    namespace, brace, _ = parent.tag.rpartition("}")
    child = etree.SubElement(parent, f"{namespace}{brace}{name}", attributes)
    if index is not None:
        parent.insert(index, child)
    return child


def remove_element(element: Element) -> None:
    """Remove an element and any parents left empty, which Excel would report as damage."""
    while True:
        parent = element.getparent()
        parent.remove(element)
        # In the newer form, a conditional format's range is an element beside its rules.
        rest = [child for child in parent.iterchildren("{*}*") if not child.tag.endswith("}sqref")]
        if rest or parent.getparent() is None:
            if parent.get("count"):
                parent.set("count", str(len(rest)))
            return
        element = parent


def serialise(root: Element) -> bytes:
    return bytes(
        etree.tostring(root.getroottree(), xml_declaration=True, encoding="UTF-8", standalone=True)
    )


def _key(part: str) -> str:
    """Part names are blind to letter case, and some programs write them with backslashes."""
    return part.replace("\\", "/").lstrip("/").lower()
