"""Opens an IFC file, keeping its bytes so that results can be added without touching a line of it."""

import codecs
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import ifcopenshell

from ankkuri.checks.errors import InputError
from ankkuri.ifc_io.limits import MAX_MODEL_BYTES, MAX_NESTING, unpack
from ankkuri.ifc_io.memory import check_memory
from ankkuri.ifc_io.spool import Spool

Entity = Any  # an ifcopenshell entity instance
IfcFile = Any

STRING_OR_COMMENT = rb"'[^']*+'|/\*.*?\*/"
_TRAILER = re.compile(rb"ENDSEC\s*;(?:\s|/\*.*?\*/)*+END-ISO-10303-21\s*;(?:[\s\0\x1a]|/\*.*?\*/)*+\Z", re.DOTALL)
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
# Point lists gained an attribute after IFC4.
_POINT_TAGS = re.compile(rb"(IFCCARTESIANPOINTLIST[23]D\s*\([^;$']*\))\s*,\s*(?:\$|\(\s*'[^;]*\))\s*\)")
_LEAST_SPOOLED = 1 << 20  # bytes
_READ_AS = {"IFC2X3": "IFC2X3", "IFC4X3": "IFC4X3_ADD2", "IFC4": "IFC4"}


@dataclass(frozen=True, eq=False)
class Source:
    """One file. `data_end` is where new lines go, and `damage` what the parser could not make sense of."""

    name: str
    content: Spool
    data_end: int
    file: IfcFile
    damage: tuple[str, ...]


def open_source(model: str | Path | IfcFile, fallback_name: str) -> Source:
    """From a path, or from a copy of an open file."""
    if isinstance(model, ifcopenshell.file):
        return _parse(fallback_name, fallback_name, model.to_string().encode())
    path = Path(model)
    try:
        if path.stat().st_size > MAX_MODEL_BYTES:
            raise InputError(f"{path}: larger than the limit of {MAX_MODEL_BYTES >> 20} MB; export it in parts")
        with path.open("rb") as stream:
            zipped = stream.read(2) == b"PK"
        content = _unzip(path) if zipped else path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None
    return _parse(path.name, str(path), content)


def _unzip(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
            ]
            if len(models) != 1:
                raise InputError(f"{path}: the archive holds {len(models)} .ifc files; it must hold one")
            return unpack(archive, models, MAX_MODEL_BYTES, str(path))[models[0].filename]
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError) as error:
        raise InputError(f"{path}: the archive is damaged or truncated ({error})") from None


def _parse(name: str, place: str, content: bytes) -> Source:
    check_memory(place, file_bytes=len(content))
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", "replace").encode()
    body = content.removeprefix(codecs.BOM_UTF8).lstrip()
    if not body:
        raise InputError(f"{place}: the file is empty")
    start = re.match(rb"(?:\s|/\*.*?\*/)*+(?=ISO-10303-21\s*;)", body, re.DOTALL)
    if not start:
        raise InputError(f"{place}: not an IFC file: it does not begin with ISO-10303-21 (ifcXML is not read)")
    trailer = _TRAILER.search(content, max(len(content) - 65536, 0))
    if not trailer:
        raise InputError(f"{place}: the file is truncated: it does not end with END-ISO-10303-21; export it again")
    body = body[start.end() : len(body) - (len(content) - trailer.start())] + b"ENDSEC;\nEND-ISO-10303-21;\n"
    if b"/*" in body:
        body = re.sub(rb"('[^']*+')|/\*.*?\*/", rb"\1", body, flags=re.DOTALL)
    if b"(" * MAX_NESTING in body:
        raise InputError(f"{place}: lists are nested more than {MAX_NESTING} deep")
    empty_log()
    absurd, text = tuple(_absurd_numbers(body)), [_escaped(_with_known_schema(body, place))]
    del body
    file = _parsed(text)
    errors = [
        re.sub(r"^(\[.*?\] )+", "", line)
        for line in ifcopenshell.get_log().splitlines()
        if line.startswith("[error]") or "attribute values" in line or "Overwriting" in line
    ]
    if file.good().value():
        raise InputError(f"{place}: the file is damaged: {errors[0] if errors else 'it cannot be parsed'}"[:300])
    if not file.by_type("IfcProject"):
        raise InputError(f"{place}: the file has no IfcProject, so its units are unknown")
    return Source(name, Spool(content), trailer.start(), file=file, damage=(*errors, *absurd))


def _parsed(text: list[bytes]) -> IfcFile:
    """Takes the text out of its list, to let it go. From a file, the parser needs 40 % less time and memory."""
    if len(text[0]) < _LEAST_SPOOLED:
        return ifcopenshell.file.from_string(text.pop().decode("ascii"))
    with suppress(OSError), TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if (path := Path(folder, "model.ifc")).as_posix().isascii():
            path.write_bytes(text[0])
            text.clear()
            file = ifcopenshell.ifcopenshell_wrapper.open(str(path), False)
            file.post_init()
            return file
    return ifcopenshell.file.from_string(text.pop().decode("ascii"))


def empty_log() -> None:
    """Errors are read from the log as text. `ifcopenshell.validate` leaves it in JSON for the whole process."""
    ifcopenshell.ifcopenshell_wrapper.set_log_format_text()
    ifcopenshell.get_log()


def _absurd_numbers(body: bytes) -> Iterator[str]:
    """As the parser words its errors. A coordinate such as 1.E200 crashes the mesher."""
    for found in re.finditer(rb"E\+?(?:1[5-9]|[2-9]\d|[1-9]\d\d)\s*[,)]", body):
        if line := re.fullmatch(
            rb"\s*#(\d+)\s*=[^']*[\d.]", body[body.rfind(b";", 0, found.start()) + 1 : found.start()]
        ):
            yield f"A number is too large for instance #{line[1].decode()}"


def _with_known_schema(body: bytes, place: str) -> bytes:
    """ifcopenshell refuses IFC4X1 and the drafts of IFC4X3, whose building elements are those of their neighbours."""
    found = _SCHEMA.search(body)
    stated = found[1].decode("latin-1").upper() if found else "none"
    known = next((schema for prefix, schema in _READ_AS.items() if stated.startswith(prefix)), None)
    if not found or not known:
        raise InputError(f"{place}: the schema is {stated}; export as IFC2X3, IFC4 or IFC4X3")
    if stated.startswith(("IFC4X1", "IFC4X2")):
        body = _POINT_TAGS.sub(rb"\1)", body)
    return body if known == stated else body[: found.start(1)] + known.encode() + body[found.end(1) :]


def _escaped(body: bytes) -> bytes:
    """ifcopenshell drops raw non-ASCII text, which exporters write all the same, in UTF-8 or a Windows code page."""
    if body.isascii():
        return body

    def escape_run(found: re.Match[bytes]) -> bytes:
        try:
            return escape(found[0].decode()).encode()
        except UnicodeDecodeError:
            return escape(found[0].decode("cp1252", "replace")).encode()

    return re.sub(rb"[\x80-\xff]+", escape_run, body)


def escape(text: str) -> str:
    """Everything but printable ASCII, as ISO 10303-21 encodes it."""

    def encode(found: re.Match[str]) -> str:
        if ord(found[0][0]) > 0xFFFF:
            return f"\\X4\\{ord(found[0]):08X}\\X0\\"
        return f"\\X2\\{found[0].encode('utf-16-be', 'replace').hex().upper()}\\X0\\"

    return re.sub(r"[\U00010000-\U0010ffff]|[^ -~\U00010000-\U0010ffff]+", encode, text)


def quoted(text: str) -> str:
    """A STEP string."""
    return "'" + escape(text.replace("\\", "\\\\").replace("'", "''")) + "'"


def real(value: float) -> str:
    """A STEP real, which must have its point."""
    digits, _, exponent = f"{value:.8g}".partition("e")
    return digits + ("" if "." in digits else ".") + (f"E{exponent}" if exponent else "")
