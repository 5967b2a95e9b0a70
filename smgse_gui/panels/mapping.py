"""The mapped trees, to zoom, pan and export."""

from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGraphicsScene, QGraphicsView

from smgse_engine.errors import SmgseError
from smgse_engine.expression import Node, to_text
from smgse_engine.files import write_bytes
from smgse_engine.formats.inspection import graphml_bytes
from smgse_gui.dialogs.messages import choose_destination, tell
from smgse_gui.drawing.colours import Colours
from smgse_gui.drawing.diagram import Diagram, Emphasis, export_diagram
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import button, column, label, row, tooltip

_LEGIBLE = 0.62  # a diagram is not shrunk further unless someone asks to see all of it
_LEGEND = (
    "Solid green: copied. Dashed orange: changed. Shaded: the anchor, where the search starts. Blue: the numbers used."
)


class DiagramView(QGraphicsView):
    clicked = Signal(object)  # a node of the target
    double_clicked = Signal(object)  # a node of the source

    def __init__(self) -> None:
        super().__init__()
        self.diagram: Diagram | None = None
        self.emphasis = Emphasis()
        self._floor: float | None = _LEGIBLE  # None once the zoom has been chosen by hand
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName("Mapped trees")
        self.setAccessibleDescription(_LEGEND)
        self.setToolTip(
            tooltip(f"{_LEGEND}\nDrag to pan and scroll to zoom. Double-click on the left to try another anchor.")
        )
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)

    def present(self, diagram: Diagram, emphasis: Emphasis) -> None:
        moved = diagram is not self.diagram or emphasis.number is not self.emphasis.number
        if diagram is not self.diagram:
            self._floor = _LEGIBLE
            self.setSceneRect(diagram.bounds)
        self.diagram, self.emphasis = diagram, emphasis
        if moved:
            self._refit()
        self.viewport().update()

    def fit(self) -> None:
        self._floor = 0.01
        self._refit()

    def zoom(self, factor: float) -> None:
        self._floor = None
        scale = max(0.05, min(self.transform().m11() * factor, 6))
        self.setTransform(QTransform.fromScale(scale, scale))

    def _refit(self) -> None:
        if self.diagram and self._floor is not None:
            room, bounds = self.maximumViewportSize(), self.diagram.bounds
            scale = max(
                self._floor, min((room.width() - 8) / bounds.width(), (room.height() - 8) / bounds.height(), 1.25)
            )
            self.setTransform(QTransform.fromScale(scale, scale))
            if number := self.emphasis.number:
                self.centerOn(self.diagram.source[number.anchor.node].united(self.diagram.target[number.node]).center())

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        if self.diagram:
            self.diagram.paint(painter, Colours.of(self.palette()), self.emphasis)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if factor := {"+": 1.25, "=": 1.25, "-": 0.8}.get(event.text()):
            self.zoom(factor)
        else:
            super().keyPressEvent(event)

    def _node_at(self, boxes: dict[Node, QRectF], position: QPointF) -> Node | None:
        point = self.mapToScene(position.toPoint())
        return next((node for node, box in boxes.items() if box.contains(point)), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.diagram and (node := self._node_at(self.diagram.target, event.position())):
            self.clicked.emit(node)
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.diagram and (node := self._node_at(self.diagram.source, event.position())):
            self.double_clicked.emit(node)


class MappingPanel(Panel):
    title = "Mapping"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.view, self.anchor = DiagramView(), QComboBox()
        self.all_links, self.scores, self.distances = boxes = [
            QCheckBox(text) for text in ("All links", "Scores", "Distances")
        ]
        tips = (
            "Every correspondence, and not only the primary ones",
            "What each link adds to the mapping's score, shown as +5",
            "Edges from the anchor, shown as d2",
        )
        for box, tip in zip(boxes, tips, strict=True):
            box.setToolTip(tooltip(tip))
            box.toggled.connect(self.invalidate)
        self.anchor.setAccessibleName("Anchor")
        self.anchor.setToolTip(
            tooltip("Where the search starts. Choose another to see what would happen; nothing is saved.")
        )
        self.anchor.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.anchor.setMinimumContentsLength(10)
        zooms = [
            button("−", lambda: self.view.zoom(0.8), "Zoom out"),
            button("+", lambda: self.view.zoom(1.25), "Zoom in"),
            button("Fit", self.view.fit),
        ]
        for zoom, name in zip(zooms, ("Zoom out", "Zoom in", "Fit"), strict=True):
            zoom.setAccessibleName(name)
            zoom.setFixedWidth(34)
        tools = row(
            *boxes, label(" Anchor:", wrap=False), self.anchor, *zooms, button("Export…", self.export), grow=self.anchor
        )
        self.lay_out(column(tools, self.view, grow=self.view))
        self._regions: list[Node | None] = []
        self.view.clicked.connect(self._select)
        self.view.double_clicked.connect(session.try_anchor)
        self.anchor.activated.connect(lambda place: session.try_anchor(self._regions[place]))
        session.pointed.connect(self.invalidate)

    def refresh(self) -> str | None:
        step, number = self.session.analysis, self.session.number
        if step is None:
            self.view.diagram = None
            return self.session.hint
        diagram = self.view.diagram if self.view.diagram and self.view.diagram.step is step else Diagram(step)
        if diagram is not self.view.diagram or number is not self.view.emphasis.number:
            regions = (
                [node for node in step.mapping.source.nodes if step.mapping.source.numerals[node]] if number else []
            )
            self._regions = [None, *regions]
            trying = self.session.what_if is not None
            self.anchor.clear()
            self.anchor.addItem("as mapped" if trying or not number else f"{number.anchor.text} (as mapped)")
            self.anchor.addItems([f"what if {to_text(node)[:40]}" for node in regions[:200]])
            self.anchor.setCurrentIndex(
                self._regions.index(number.anchor.node) if trying and number and number.anchor.node in regions else 0
            )
        self.view.present(
            diagram,
            Emphasis(
                number,
                self.session.evidence,
                self.all_links.isChecked(),
                self.scores.isChecked(),
                self.distances.isChecked(),
            ),
        )
        return None

    def _select(self, node: Node) -> None:
        if (step := self.session.analysis) and node in step.target.numerals:
            self.session.select(numeral=step.target.numerals.index(node) + 1)

    def export(self) -> None:
        step = self.session.analysis
        if step is None or self.session.blind:
            tell(self, self.session.hint or self.hint.text())
            return
        formats = {".svg": "SVG picture", ".png": "PNG picture", ".pdf": "PDF", ".graphml": "GraphML, for graph tools"}
        if path := choose_destination(self, "Export the mapping", "mapping", formats):
            try:
                if path.suffix.lower() == ".graphml":
                    write_bytes(path, graphml_bytes(step))
                else:
                    current = self.view.diagram is not None and self.view.diagram.step is step
                    export_diagram(
                        Diagram(step), self.view.emphasis if current else Emphasis(self.session.number), path
                    )
                self.session.said.emit(f"Wrote {path}.")
            except SmgseError as error:
                tell(self, error)
