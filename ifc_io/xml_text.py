"""Users' text, made fit for an XML file."""

import re

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PLAIN = re.compile(r"[\w $.,:–-]*")


def xml_text(text: str) -> str:
    """XML has no way to write most control characters, so they are replaced."""
    return text if text.isprintable() else _NOT_XML.sub("\ufffd", text)


def as_content(text: str) -> str:
    """To stand between tags."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text if text.isprintable() else xml_text(text).replace("\r", "&#13;")


def as_attribute(text: str) -> str:
    """To stand in double quotes, where a parser would read a bare tab or line break as a space."""
    if _PLAIN.fullmatch(text):
        return text
    return as_content(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")
