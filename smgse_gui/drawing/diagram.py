"""The two trees of a step and the links between them, after the paper's figure 1."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPageSize, QPainter, QPainterPath, QPdfWriter, QPen
from PySide6.QtSvg import QSvgGenerator

from smgse_engine.expression import Expression, Kind, Node
from smgse_engine.files import write_bytes
from smgse_engine.mapping import Correspondence
from smgse_engine.search import NumberExplanation, StepExplanation
from smgse_gui.drawing.colours import Colours, palette_of
from smgse_gui.drawing.maths import advance, paint_text

_FONT, _HEIGHT, _LEVEL, _GAP, _BETWEEN, _TOP = 17, 24, 40, 12, 80, 22
_SIGNS = {
    Kind.ADD: "+", Kind.SUBTRACT: "−", Kind.MULTIPLY: "×", Kind.DIVIDE: "÷", Kind.POWER: "power", Kind.NEGATE: "−",
    Kind.POSITIVE: "+", Kind.ROOT: "√", Kind.ABSOLUTE: "| |", Kind.PERCENT: "%", Kind.DEGREES: "°", Kind.FACTORIAL: "!",
    Kind.DIFFERENTIAL: "d", Kind.PRIME: "′", Kind.INTEGRAL: "∫",
    Kind.LIMIT: "lim", Kind.DERIVATIVE: "derivative", Kind.CONTEXT: ":",
}  # fmt: skip


def _caption(node: Node) -> str:
    text = _SIGNS.get(node.kind) or node.label.replace("-", "−") or str(node.kind)
    return text if len(text) < 14 else f"{text[:12]}…"


def _placed(tree: Expression, left: float) -> dict[Node, QRectF]:
    """Each subtree takes the width of its children, and its root sits over their middle."""
    boxes: dict[Node, QRectF] = {}
    own = {node: max(_HEIGHT, advance(_caption(node), False) * _FONT + 12) for node in tree.nodes}
    widths: dict[Node, float] = {}
    for node in reversed(tree.nodes):
        widths[node] = max(own[node] + _GAP, sum(widths[child] for child in node.children))
    starts = {tree.root: left}
    for node in tree.nodes:
        x = starts[node] + (widths[node] - sum(widths[child] for child in node.children)) / 2
        for child in node.children:
            starts[child], x = x, x + widths[child]
    for node in reversed(tree.nodes):
        ends = [boxes[child].center().x() for child in node.children] or [starts[node] + widths[node] / 2]
        middle = min(
            max((ends[0] + ends[-1]) / 2, starts[node] + own[node] / 2), starts[node] + widths[node] - own[node] / 2
        )
        boxes[node] = QRectF(middle - own[node] / 2, _TOP + tree.depth[node] * _LEVEL, own[node], _HEIGHT)
    return boxes


@dataclass(frozen=True)
class Emphasis:
    number: NumberExplanation | None = None
    evidence: frozenset[Node] = frozenset()
    all_links: bool = False
    scores: bool = False
    distances: bool = False


class Diagram:
    def __init__(self, step: StepExplanation) -> None:
        self.step = step
        self.source = _placed(step.source, 0)
        self.target = _placed(step.target, max(box.right() for box in self.source.values()) + _BETWEEN)
        boxes = [*self.source.values(), *self.target.values()]
        self.bounds = QRectF(-14, -2, max(box.right() for box in boxes) + 40, max(box.bottom() for box in boxes) + 26)

    def paint(self, painter: QPainter, colours: Colours, emphasis: Emphasis) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        number, mapping = emphasis.number, self.step.mapping
        if number:
            painter.setPen(QPen(colours.faded(colours.changed, 0.2), _HEIGHT + 12, c=Qt.PenCapStyle.RoundCap))
            for node in number.anchor.node.walk():
                box = self.source[node]
                painter.drawLine(
                    QPointF(box.left() + 12, box.center().y()), QPointF(box.right() - 11.9, box.center().y())
                )
                for child in node.children:
                    painter.drawLine(box.center(), self.source[child].center())
        pairs = (
            {(pair.source, pair.target): pair for pair in mapping.correspondences.values()}
            if emphasis.all_links
            else {}
        )
        pairs |= {(pair.source, pair.target): pair for pair in mapping.primaries.values()}
        strong = [pair for pair in pairs.values() if number and pair.target is number.node]
        for pair in pairs.values():
            if pair not in strong:
                self._link(painter, colours, pair, 0.75 if number is None or emphasis.scores else 0.35)
        painter.setPen(QPen(colours.faded(colours.text, 0.5), 1.2))
        for boxes in (self.source, self.target):
            for node, box in boxes.items():
                for child in node.children:
                    painter.drawLine(box.center(), boxes[child].center())
        for pair in strong:
            self._link(painter, colours, pair, 1)
        for name, boxes, root in (
            ("before", self.source, self.step.source.root),
            ("after", self.target, self.step.target.root),
        ):
            self._note(painter, colours.faded(colours.text, 0.65), QPointF(boxes[root].center().x(), _TOP - 9), name)
            for node, box in boxes.items():
                selected = number is not None and boxes is self.target and node is number.node
                hue = (
                    colours.changed
                    if selected
                    else colours.evidence
                    if boxes is self.source and node in emphasis.evidence
                    else None
                )
                self._node(painter, colours, node, box, hue)
        for pair in pairs.values() if emphasis.scores else ():
            ink = colours.ink(colours.exact if pair.exact else colours.changed)
            self._note(
                painter, ink, self.source[pair.source].topRight() + QPointF(0, 2), f"+{pair.score}", colours.paper
            )
        if number:
            self._annotate(painter, colours, number, emphasis.distances)

    def _annotate(self, painter: QPainter, colours: Colours, number: NumberExplanation, distances: bool) -> None:
        region = [self.source[node] for node in number.anchor.node.walk()]
        below = QPointF(
            (min(b.left() for b in region) + max(b.right() for b in region)) / 2, max(b.bottom() for b in region) + 17
        )
        self._note(painter, colours.ink(colours.changed), below, "anchor")
        for node, distance in self.step.mapping.source.distances(number.anchor.node).items() if distances else ():
            self._note(
                painter,
                colours.ink(colours.evidence),
                self.source[node].bottomLeft() + QPointF(-1, 9),
                f"d{distance}",
                colours.paper,
            )

    def _note(self, painter: QPainter, colour: QColor, middle: QPointF, text: str, paper: QColor | None = None) -> None:
        start = middle - QPointF(6.5 * advance(text, False), 0)
        if paper:  # so that no link strikes it through
            painter.fillRect(QRectF(start.x(), start.y() - 10, 13 * advance(text, False), 12), paper)
        painter.setPen(colour)
        paint_text(painter, start, text, 13)

    def _node(self, painter: QPainter, colours: Colours, node: Node, box: QRectF, hue: QColor | None) -> None:
        painter.setPen(QPen(hue, 2.5) if hue else QPen(colours.faded(colours.text, 0.55), 1))
        painter.setBrush(colours.faded(hue, 0.22) if hue else colours.paper)
        corner = _HEIGHT / 2 if node.children else 4
        painter.drawRoundedRect(box, corner, corner)
        text, italic = _caption(node), node.kind is Kind.SYMBOL
        size = _FONT * (0.82 if node.children and len(text) > 3 else 1)
        painter.setPen(colours.text)
        paint_text(painter, box.center() + QPointF(-advance(text, italic) * size / 2, 0.28 * size), text, size, italic)

    def _link(self, painter: QPainter, colours: Colours, pair: Correspondence, strength: float) -> None:
        a, b = self.source[pair.source], self.target[pair.target]
        start, end = QPointF(a.right() - 5, a.top() + 3), QPointF(b.left() + 5, b.top() + 3)
        # Links rise into the space between two levels, so that they do not run through the nodes of one.
        rise, run = QPointF(0, -8 - a.left() % 6), QPointF(14, 0)
        path = QPainterPath(start)
        path.quadTo(start + rise + run / 3, start + rise + run)
        middle = (start.x() + end.x()) / 2
        path.cubicTo(QPointF(middle, (start + rise).y()), QPointF(middle, (end + rise).y()), end + rise - run)
        path.quadTo(end + rise - run / 3, end)
        hue = colours.exact if pair.exact else colours.changed
        pen = QPen(
            colours.faded(hue, strength),
            2.4 if strength == 1 else 1.2,
            Qt.PenStyle.SolidLine if pair.exact else Qt.PenStyle.DashLine,
        )
        painter.strokePath(path, pen)


def export_diagram(diagram: Diagram, emphasis: Emphasis, path: Path) -> None:
    """As SVG, PDF or PNG, by the file's ending, in the light colours whatever the window's."""
    out, size, scale = QBuffer(), diagram.bounds.size(), 1.0
    out.open(QBuffer.OpenModeFlag.WriteOnly)
    device: QSvgGenerator | QPdfWriter | QImage
    if path.suffix.lower() == ".svg":
        device = QSvgGenerator()
        device.setOutputDevice(out)
        device.setSize(size.toSize())
        device.setViewBox(QRectF(QPointF(), size))
    elif path.suffix.lower() == ".pdf":
        device = QPdfWriter(out)
        device.setResolution(72)
        device.setPageSize(QPageSize(QSizeF(size), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
        device.setPageMargins(QMarginsF())
    else:
        scale = min(3, 8000 / max(size.width(), size.height()))
        device = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
    colours = Colours.of(palette_of(dark=False))
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        painter.translate(-diagram.bounds.topLeft())
        painter.fillRect(diagram.bounds.adjusted(-1, -1, 1, 1), colours.paper)
        diagram.paint(painter, colours, emphasis)
    if isinstance(device, QImage):
        device.save(out, "PNG")  # type: ignore[call-overload]
    write_bytes(path, bytes(out.data().data()))
