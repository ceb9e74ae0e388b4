"""Brings a list of topics up to date with an audit, keeping all that reviewers have added."""

import re
import uuid
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

import numpy as np
from lxml import etree

from ankkuri.checks.geometry.arrays import points
from ankkuri.checks.results import Mark, Results, Status
from ankkuri.checks.results.scene import Scene
from ankkuri.ifc_io.bcf.archive import Archive
from ankkuri.ifc_io.bcf.camera import camera_on
from ankkuri.ifc_io.bcf.earlier import SHARED, Earlier, is_unverified, selected_in, waiver_of
from ankkuri.ifc_io.bcf.findings import NAMESPACE, Issue, issues_of
from ankkuri.ifc_io.bcf.markup import Topic, child, clean
from ankkuri.ifc_io.bcf.snapshot_contents import View
from ankkuri.ifc_io.bcf.snapshot_queue import SnapshotQueue
from ankkuri.ifc_io.bcf.statuses import Meaning, Statuses
from ankkuri.ifc_io.bcf.viewpoint import converted, viewpoint
from ankkuri.ifc_io.writing.original import Original

AUTHOR = "Ankkuri"
_STATE = re.compile(r"\[Ankkuri (\S+) (\S+) (\S+) (fail|review|fixed|unchecked) (\d+(?:\.\d+)?) (\d+) ([01])\]")


@dataclass(frozen=True)
class State:
    """What the last audit found. It is kept as the description's last line, which every viewer carries along."""

    project: str
    rule: str
    member: str
    result: str
    utilisation: float
    elements: int
    loaded: bool

    @classmethod
    def of(cls, issue: Issue) -> "State":
        names = (re.sub(r"\s", "_", each) for each in (issue.project, issue.rule, issue.member_id))
        project, rule, member = names
        highest = max(check.utilisation or 0 for _, check in issue.findings)
        return cls(
            project,
            rule,
            member,
            issue.worst.status.value,
            round(highest, 2),
            len(issue.findings),
            bool(issue.worst.case),
        )

    @classmethod
    def stored_in(cls, topic: Topic) -> "State | None":
        found = _STATE.search(topic.text("Description"))
        return (
            cls(found[1], found[2], found[3], found[4], float(found[5]), int(found[6]), found[7] == "1")
            if found
            else None
        )

    def __str__(self) -> str:
        return (
            f"[Ankkuri {self.project} {self.rule} {self.member} {self.result} "
            f"{self.utilisation:.2f} {self.elements} {self.loaded:d}]"
        )

    def worse_than(self, other: "State") -> bool:
        graver = (self.result, other.result) == ("fail", "review")
        return graver or self.utilisation > other.utilisation + 0.015 or self.elements > other.elements


def has_reviews(archive: Archive) -> bool:
    """Whether anyone but Ankkuri has left a trace in it."""
    return bool(archive.documents) or any(map(_is_reviewed, archive.topics))


def _is_reviewed(topic: Topic) -> bool:
    """Not every viewer signs its changes."""
    state = State.stored_in(topic)
    return (
        state is None
        or not topic.text("Description").rstrip().endswith(str(state))
        or topic.status not in (("Closed",) if state.result == "fixed" else ("Open", "ReOpened"))
        or any(topic.text(tag) for tag in ("AssignedTo", "DueDate", "Stage"))
        or any(author.text != AUTHOR for author in topic.markup.iter("Author", "CreationAuthor", "ModifiedAuthor"))
    )


def _edits(topic: Topic, before: State, issue: Issue) -> str:
    """The lines that describing it anew would remove, where someone else was the last to change it."""
    if topic.text("ModifiedAuthor") in ("", AUTHOR):
        return ""
    renewed = {clean(line).strip() for line in ("", issue.title, *issue.description.splitlines())}
    lines = (topic.text("Title"), *topic.text("Description").partition(str(before))[0].splitlines())
    return "\n".join(line for line in lines if line.strip() not in renewed)


class History:
    def __init__(
        self,
        archive: Archive,
        scene: Scene,
        sources: Sequence[Original],
        results: Results,
        snapshots: SnapshotQueue,
        *,
        statuses: Statuses | None = None,
    ) -> None:
        self._archive, self._scene, self._sources, self._results = archive, scene, sources, results
        self._statuses = statuses or Statuses()
        self._now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self._projects = [source.project_id for source in sources]
        self._snapshots = snapshots

    def update(self) -> dict[str, int]:
        """Changes the archive, and counts the topics by what became of them. Snapshots are left to the snapshots."""
        archive = self._archive
        archive.project = archive.project or (self._projects[0], self._sources[0].name)
        states = {topic: State.stored_in(topic) for topic in archive.topics}
        by_guid = {topic.guid: topic for topic in archive.topics}
        # Some programs give a topic or a project a new GUID when they save it.
        by_subject = {
            (state.rule, state.member): topic for topic, state in states.items() if state and state.member != "-"
        }
        counts = Counter(dict.fromkeys(("new", "fixed", "remaining", "reopened", "accepted"), 0))
        earlier = {
            topic: Earlier(state.rule, state.member, selected_in(topic)) for topic, state in states.items() if state
        }
        for issue in issues_of(self._results, self._scene.model, self._projects, earlier.values()):
            topic = by_guid.get(issue.guid) or by_subject.get((issue.rule, issue.member_id))
            if topic in states:
                counts[self._carry_on(topic, states.pop(topic), issue)] += 1
            else:
                archive.topics.append(self._new(issue))
                counts["new"] += 1
        counts.update(self._gone({topic: state for topic, state in states.items() if state}, earlier))
        return dict(counts)

    def warnings(self) -> list[str]:
        """After the update: the statuses of Ankkuri's topics that it could not tell the meaning of."""
        return list(self._statuses.warnings(topic.status for topic in self._archive.topics if State.stored_in(topic)))

    def _new(self, issue: Issue) -> Topic:
        markup = etree.Element("Markup")
        header = child(markup, "Header")
        for source, project in zip(self._sources, self._projects):
            child(
                child(header, "File", isExternal="true", **({"IfcProject": project} if len(project) == 22 else {})),
                "Filename",
                source.name,
            )
        head = child(markup, "Topic", Guid=issue.guid, TopicType="Issue", TopicStatus="Open")
        for label in (issue.rule, *([issue.member.storey] if issue.member and issue.member.storey.strip() else [])):
            child(head, "Labels", label)
        child(head, "CreationDate", self._now)
        child(head, "CreationAuthor", AUTHOR)
        child(head, "Priority", issue.priority)
        topic = Topic(issue.guid, markup, self._archive.version)
        self._describe(topic, issue)
        return topic

    def _describe(self, topic: Topic, issue: Issue) -> None:
        topic.set("Title", issue.title)
        topic.set("Description", f"{issue.description}\n\n{State.of(issue)}")
        model, check = self._scene.model, issue.worst
        mark = check._drawn or self._whole(issue)
        parts = [mesh for index in issue.findings[0][0]._elements for mesh in self._scene.steel.get(index, ())]
        camera = camera_on(mark, parts)
        guid, content = viewpoint(issue, model, camera, self._archive.version)
        views = topic.markup.findall("Viewpoints")
        if any(view.get("Guid", "").lower() == guid for view in views):
            return
        if topic.version != self._archive.version:
            topic.files = {
                name: converted(each, self._archive.version) if name.endswith(".bcfv") else each
                for name, each in topic.files.items()
            }
            topic.version = self._archive.version
        # Viewers show the files with the standard names, so the newest view takes those.
        for view in views:
            for name in (*view.findall("Viewpoint"), *view.findall("Snapshot")):
                if name.text in ("viewpoint.bcfv", "snapshot.png") and name.text in topic.files:
                    renamed = f"{uuid.uuid5(NAMESPACE, view.get('Guid', ''))}.{name.text.rpartition('.')[2]}"
                    topic.files[renamed], name.text = topic.files.pop(name.text), renamed
        view = child(topic.markup, "Viewpoints", Guid=guid)
        if views:
            views[0].addprevious(view)
        child(view, "Viewpoint", "viewpoint.bcfv")
        child(view, "Snapshot", "snapshot.png")
        flagged = frozenset(index for result, _ in issue.findings for index in result._elements)
        topic.files["viewpoint.bcfv"] = content
        self._snapshots.order(topic, View(camera, mark, flagged, status=check.status, caption=check.message))

    def _whole(self, issue: Issue) -> Mark:
        """For a check that marks no place."""
        index, lines = issue.findings[0][0]._elements[0], self._scene.model.bars.lines
        meshes, bars = self._scene.meshes_of(index), self._scene.bars_of.get(index)
        place = np.zeros(3) if bars is None else lines.a[lines.first[bars[0]]]
        return Mark(points((meshes[0].low + meshes[0].high) / 2 if meshes else place), (0, 0, 0))

    def _comment(self, topic: Topic, text: str, status: str | None = None) -> None:
        comment = child(topic.markup, "Comment", Guid=str(uuid.uuid4()))
        for tag, value in (("Date", self._now), ("Author", AUTHOR), ("Comment", text)):
            child(comment, tag, value)
        topic.set("ModifiedDate", self._now)
        topic.set("ModifiedAuthor", AUTHOR)
        if status:
            topic.head.set("TopicStatus", status)

    def _carry_on(self, topic: Topic, before: State | None, issue: Issue) -> str:
        now, message = State.of(issue), issue.worst.message
        meaning = self._statuses.meaning(topic.status)
        closed = meaning == Meaning.ACCEPTED
        if before and (edits := _edits(topic, before, issue)):
            self._comment(topic, f"In the title or description before this audit: {edits}")
        if before is None:  # a reviewer has rewritten the description, which becomes a comment
            self._comment(topic, f"The description before this audit: {topic.text('Description')}")
        elif note := topic.text("Description").partition(str(before))[2].strip():
            self._comment(topic, f"Added to the description before this audit: {note}")
        if before and before.result == "fixed":
            self._comment(topic, f"It is back. {message}", "ReOpened")
        elif closed and before and now.worse_than(before):
            self._comment(topic, f"It is worse than when it was accepted. {message}", "ReOpened")
        elif closed:
            if before is None or note:
                topic.set("Description", f"{issue.description}\n\n{before or now}")
            return "accepted"
        elif meaning == Meaning.RESOLVED:
            self._comment(topic, f"It is still in the model. {message}", "ReOpened")
        else:
            if before and now != replace(before, project=now.project):
                self._comment(topic, f"The result has changed. {message}")
            self._describe(topic, issue)
            return "remaining"
        self._describe(topic, issue)
        return "reopened"

    def _gone(self, topics: dict[Topic, State], earlier: dict[Topic, Earlier]) -> Counter[str]:
        """Closes the topics whose finding is gone, unless that is only because it could no longer be checked."""
        counts: Counter[str] = Counter()
        if not topics:
            return counts
        present = {element.global_id for element in self._scene.model.elements}
        checks = [(element, check) for element in self._results.elements for check in element.checks]
        skipped = {(check.rule, check.member or "-") for _, check in checks if check.status == Status.NOT_CHECKED}
        loaded = {check.member for _, check in checks if check.case}
        checked = {check.member or "-" for _, check in checks}
        unread = {element.global_id for element, check in checks if check.rule == "model.read"}
        for topic, state in topics.items():
            shared = state.member.startswith(SHARED)
            there = not present.isdisjoint(earlier[topic].elements) if shared else state.member in present
            if state.result == "fixed" or (state.project not in self._projects and not there):
                continue
            unverified = (state.rule, state.member) in skipped or state.member in unread
            unverified |= there and (state.member not in checked or (state.loaded and state.member not in loaded))
            if shared:
                unverified = is_unverified(earlier[topic], self._results, loaded=state.loaded)
            if reason := waiver_of(earlier[topic], self._results):
                counts["waived"] += 1
                self._comment(topic, f"Waived in the settings: {reason}", "Closed")
                # As "fixed", it is reopened if the waiver is withdrawn.
                topic.set(
                    "Description", topic.text("Description").replace(str(state), str(replace(state, result="fixed")))
                )
                continue
            result = "unchecked" if unverified else "fixed"
            if unverified and self._statuses.meaning(topic.status) == Meaning.ACCEPTED:
                counts["accepted"] += 1
                continue
            counts["remaining" if unverified else "fixed"] += 1
            if result != state.result:
                fixed = (
                    "Fixed: the audit no longer finds this."
                    if there or shared or state.member == "-"
                    else "The member is no longer in the model."
                )
                self._comment(
                    topic,
                    "It could not be checked in this audit, so it stays open." if unverified else fixed,
                    None if unverified else "Closed",
                )
                topic.set(
                    "Description", topic.text("Description").replace(str(state), str(replace(state, result=result)))
                )
        return counts
