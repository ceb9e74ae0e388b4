"""A topic as XML. In memory it is always flat, as 2.1 has it; 3.0's wrappers are added and removed at the door."""

import re
from copy import deepcopy
from dataclasses import dataclass, field

from lxml import etree

Xml = etree._Element

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TOPIC_ORDER = (
    *("ReferenceLink", "Title", "Priority", "Index", "Labels", "CreationDate", "CreationAuthor", "ModifiedDate"),
    *("ModifiedAuthor", "DueDate", "AssignedTo", "Stage", "Description", "BimSnippet", "DocumentReference"),
    "RelatedTopic",
)
_NEVER_BLANK = ("Priority", "AssignedTo", "Stage", "Description", "Labels", "Comment", "ModifiedAuthor")  # in 3.0
_MARKUP_ORDER = ("Header", "Topic", "Comment", "Viewpoints")
# What 3.0 wraps: the flat name, the wrapper and the name inside it.
_IN_TOPIC = (
    ("ReferenceLink", "ReferenceLinks", "ReferenceLink"),
    ("Labels", "Labels", "Label"),
    ("DocumentReference", "DocumentReferences", "DocumentReference"),
    ("RelatedTopic", "RelatedTopics", "RelatedTopic"),
)
_IN_MARKUP = (("Comment", "Comments", "Comment"), ("Viewpoints", "Viewpoints", "ViewPoint"))


def clean(text: str) -> str:
    return text if text.isprintable() else _NOT_XML.sub("\ufffd", text)


def child(parent: Xml, tag: str, text: object = None, **attributes: str) -> Xml:
    element = etree.SubElement(parent, tag, attributes and {name: clean(value) for name, value in attributes.items()})
    if text is not None:
        element.text = clean(str(text))
    return element


def serialised(root: Xml) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8")


def parsed(content: bytes) -> Xml:
    """With no entities and no network. Raises ValueError."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise ValueError(str(error)) from None
    if getattr(root.getroottree().docinfo, "doctype", ""):
        raise ValueError("it has a DOCTYPE, which BCF does not use")
    return root


@dataclass(eq=False)
class Topic:
    """`files` are the others in its folder. `original` is the markup as it was read, until it is changed."""

    folder: str
    markup: Xml
    version: str
    files: dict[str, bytes] = field(default_factory=dict)
    original: bytes | None = None

    @property
    def head(self) -> Xml:
        found = self.markup.find("Topic")
        assert found is not None
        return found

    @property
    def guid(self) -> str:
        return self.head.get("Guid", self.folder).strip("{}").lower()

    @property
    def status(self) -> str:
        return self.head.get("TopicStatus", "")

    def text(self, tag: str) -> str:
        return self.head.findtext(tag) or ""

    def set(self, tag: str, text: str) -> None:
        found = self.head.find(tag)
        (child(self.head, tag) if found is None else found).text = clean(text)
        self.original = None

    def written(self, version: str) -> bytes:
        if self.original is not None and version == self.version:
            return self.original
        root = deepcopy(self.markup)
        head = root.find("Topic")
        assert head is not None
        for parent, order in ((head, _TOPIC_ORDER), (root, _MARKUP_ORDER)):
            parent[:] = sorted((each for each in parent if each.tag in order), key=lambda each: order.index(each.tag))
        _to_3(root, head) if version == "3.0" else _to_2(root, head)
        return serialised(root)


def flattened(root: Xml) -> Xml:
    """3.0 markup in the flat form."""
    head = root.find("Topic")
    assert head is not None
    for target, wrappers in ((head, _IN_TOPIC), (root, _IN_MARKUP)):
        for flat, wrapper, inner in wrappers:
            for holder in head.findall(wrapper):
                head.remove(holder)
                for item in holder.findall(inner):
                    item.tag = flat
                    target.append(item)
    for files in root.findall("Header/Files"):
        for header in root.findall("Header"):
            header[:] = list(files)
    return root


def _wrap(parent: Xml, source: Xml, flat: str, wrapper: str, inner: str) -> None:
    if items := source.findall(flat):
        holder = etree.Element(wrapper)
        parent.insert(parent.index(items[0]) if source is parent else len(parent), holder)
        for item in items:
            item.tag = inner
            holder.append(item)


def _rename(element: Xml, old: str, new: str) -> None:
    if old in element.attrib:
        element.set(new, element.attrib.pop(old))


def _to_3(root: Xml, head: Xml) -> None:
    for each in list(root.iter()):
        _rename(each, "isExternal", "IsExternal")
        if guid := each.get("Guid"):
            each.set("Guid", guid.lower())
        parent = each.getparent()
        if parent is not None and each.tag in _NEVER_BLANK and not len(each) and not (each.text or "").strip():
            parent.remove(each)
    for number, reference in enumerate(head.findall("DocumentReference")):
        reference.attrib.pop("IsExternal", "")
        reference.set("Guid", reference.get("Guid") or f"{head.get('Guid', '')[:-4]}{number:04x}")
        for link in reference.findall("ReferencedDocument"):
            link.tag = "Url"
    for name, default in (("TopicType", "Issue"), ("TopicStatus", "Open")):
        head.set(name, head.get(name) or default)
    for names in _IN_TOPIC:
        _wrap(head, head, *names)
    for names in _IN_MARKUP:
        _wrap(head, root, *names)
    for header in root.findall("Header"):
        _wrap(header, header, "File", "Files", "File")


def _to_2(root: Xml, head: Xml) -> None:
    head.attrib.pop("ServerAssignedId", "")
    for each in root.iter():
        _rename(each, "IsExternal", "isExternal")
    for link in (*head.findall("DocumentReference/Url"), *head.findall("DocumentReference/DocumentGuid")):
        link.text = link.text if link.tag == "Url" else f"../Documents/{link.text}"
        link.tag = "ReferencedDocument"
    for comment in root.findall("Comment"):
        if comment.find("Comment") is None:
            comment.insert(2, etree.Element("Comment"))
    for header in root.findall("Header"):
        if not len(header):
            root.remove(header)
