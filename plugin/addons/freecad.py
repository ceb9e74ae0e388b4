"""The FreeCAD macro: a dock that lists the findings. The build puts `findings.py` in place of its import."""

from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .findings import COLOURS, Finding, read_findings, start_audit


def _shown_objects() -> "list[tuple[Any, str]]":
    """Each with its GlobalId. The legacy importer gives bars only the second of these properties."""
    objects = FreeCAD.ActiveDocument.Objects if FreeCAD.ActiveDocument else []
    return [
        (each, getattr(each, "GlobalId", "") or getattr(each, "IfcData", {}).get("IfcUID", ""))
        for each in objects
        if hasattr(each.ViewObject, "ShapeColor")
    ]


class AnkkuriDock(QtGui.QDockWidget):
    def __init__(self) -> None:
        super().__init__("Ankkuri", objectName="Ankkuri")
        self.findings: list[Finding] = []
        self._hidden: list[Any] = []
        self._colours: dict[Any, Any] = {}
        self._audit: Any = None
        self._timer = QtCore.QTimer(self, interval=300, timeout=self._poll)
        self.rows = QtGui.QListWidget()
        self.rows.currentRowChanged.connect(lambda _: self.act("Select"))
        self.note = QtGui.QLabel(
            "Audit a model, or open a results.json.", wordWrap=True, textFormat=QtCore.Qt.PlainText
        )
        self.loads = QtGui.QLineEdit(placeholderText="Load table (optional)")
        self.config = QtGui.QLineEdit(placeholderText="Settings (optional)")
        self.setWidget(QtGui.QWidget())
        layout = QtGui.QVBoxLayout(self.widget())
        layout.addWidget(self.loads)
        layout.addWidget(self.config)
        layout.addLayout(self._buttons({"Audit…": self._ask_model, "Open results…": self._ask_results}))
        layout.addWidget(self.rows)
        layout.addWidget(self.note)
        for actions in (("Select", "Zoom", "Isolate"), ("Select all", "Colour", "Reset")):
            layout.addLayout(self._buttons({action: partial(self.act, action) for action in actions}))

    def _buttons(self, actions: "dict[str, Any]") -> Any:
        row = QtGui.QHBoxLayout()
        for label, action in actions.items():
            row.addWidget(QtGui.QPushButton(label, clicked=lambda checked=False, action=action: action()))
        return row

    def _ask_model(self) -> None:
        if path := QtGui.QFileDialog.getOpenFileName(self, "Audit", "", "IFC (*.ifc *.IFC *.ifczip)")[0]:
            self.audit(path)

    def _ask_results(self) -> None:
        if path := QtGui.QFileDialog.getOpenFileName(self, "Open results", "", "Results (*.json)")[0]:
            self.list_from(partial(read_findings, Path(path)))

    def audit(self, model: str) -> None:
        if not self._timer.isActive():
            self._audit = start_audit(model, self.loads.text().strip('" '), self.config.text().strip('" '))
            self.note.setText("Auditing…")
            self._timer.start()

    def _poll(self) -> None:
        if self._audit.done():
            self._timer.stop()
            self.list_from(self._audit.result)

    def list_from(self, source: Any) -> None:
        self.rows.clear()
        try:
            self.findings = source()
            self.note.setText(f"{len(self.findings)} findings")
        except ValueError as error:
            self.findings = []
            self.note.setText(str(error))
        for finding in self.findings:
            item = QtGui.QListWidgetItem(f"{finding.status}  {finding.name}: {finding.rule}", self.rows)
            item.setForeground(QtGui.QColor.fromRgbF(*COLOURS[finding.status]))

    def act(self, action: str) -> None:
        objects = _shown_objects()
        self._restore([each for each, _ in objects], colours=action == "Reset")
        row, every = self.rows.currentRow(), action in ("Select all", "Colour")
        findings = self.findings if every else self.findings[row : row + 1]
        if action == "Reset" or not findings:
            return
        statuses = {guid: finding.status for finding in reversed(findings) for guid in finding.ids}
        text = f"{len(findings)} findings" if every else findings[0].text
        self.note.setText(text if any(guid in statuses for _, guid in objects) else f"{text} (not in this document)")
        FreeCADGui.Selection.clearSelection()
        for each, guid in objects:
            view = each.ViewObject
            if guid in statuses and action == "Colour":
                self._colours.setdefault(each, view.ShapeColor)
                view.ShapeColor = COLOURS[statuses[guid]]
            elif guid in statuses:
                view.Visibility = True
                FreeCADGui.Selection.addSelection(each)
            elif action == "Isolate" and view.Visibility:
                self._hidden.append(each)
                view.Visibility = False
        if action in ("Zoom", "Isolate"):
            FreeCADGui.SendMsgToActiveView("ViewSelection")

    def _restore(self, objects: "list[Any]", colours: bool) -> None:
        hidden, self._hidden = set(self._hidden), []
        for each in objects:
            if each in hidden:
                each.ViewObject.Visibility = True
            if colours and each in self._colours:
                each.ViewObject.ShapeColor = self._colours.pop(each)


def open_dock() -> AnkkuriDock:
    window = FreeCADGui.getMainWindow()
    for earlier in window.findChildren(QtGui.QDockWidget, "Ankkuri"):
        earlier.deleteLater()
    dock = AnkkuriDock()
    window.addDockWidget(QtCore.Qt.RightDockWidgetArea, dock)
    return dock
