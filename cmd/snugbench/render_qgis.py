"""Has QGIS label the points of qgis-points.json, whose coordinates are pixels.

With the argument "candidates" it writes the boxes that QGIS chooses among to
qgis-candidates.csv. With "label" it writes the numbers of those that QGIS chose
to qgis-chosen.txt. Both write qgis-report.json.
"""
import json
import math
import os
import sys
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
import qgis.core as core
from qgis.PyQt import QtCore, QtGui

Placement = core.QgsPalLayerSettings
# NE, NW, SE and SW: all that QGIS tries on a layer of thousands of points.
CORNERS = ["TR", "TL", "BR", "BL"]


def render(points, forced_corner=None):
    """Returns the seconds taken and each placed label's box by its point's position."""
    layer = core.QgsVectorLayer("Point?crs=EPSG:3857&field=name:string", "places", "memory")
    features = []
    for point in points:
        features.append(core.QgsFeature(layer.fields()))
        features[-1].setGeometry(core.QgsGeometry.fromPointXY(core.QgsPointXY(point["X"], point["Y"])))
        features[-1]["name"] = point["Name"]
    _, added = layer.dataProvider().addFeatures(features)
    position = {feature.id(): k for k, feature in enumerate(added)}
    layer.updateExtents()
    layer.setRenderer(core.QgsNullSymbolRenderer())

    style = core.QgsTextFormat.fromQFont(QtGui.QFont("DejaVu Sans"))
    style.setSizeUnit(core.QgsUnitTypes.RenderPixels)
    style.setSize(12)
    labels = Placement()
    labels.setFormat(style)
    labels.fieldName = "name"
    labels.placement = Placement.OrderedPositionsAroundPoint
    labels.distUnits = core.QgsUnitTypes.RenderPixels
    labels.dist = 2
    if forced_corner:
        labels.displayAll = True
        labels.dataDefinedProperties().setProperty(Placement.PredefinedPositionOrder, forced_corner)
    labels.obstacleSettings().setIsObstacle(False)
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)

    frame = layer.extent().buffered(400)  # room for the longest name
    view = core.QgsMapSettings()
    view.setLayers([layer])
    view.setDestinationCrs(layer.crs())
    view.setOutputSize(QtCore.QSize(int(frame.width()), int(frame.height())))
    view.setExtent(frame)
    job = core.QgsMapRendererSequentialJob(view)
    began = time.perf_counter()
    job.start()
    job.waitForFinished()
    seconds = time.perf_counter() - began
    results = job.takeLabelingResults()
    boxes = {}
    for label in results.labelsWithinRect(frame):
        box = label.labelRect
        boxes[position[label.featureId]] = (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
    return seconds, boxes


def write_candidates(points):
    """Showing every label in one corner reveals that corner's box for each point."""
    by_corner = [render(points, corner)[1] for corner in CORNERS]
    rows = ["group,x0,y0,x1,y1"]
    for k in range(len(points)):
        rows += [",".join(map(repr, (k + 1, *boxes[k]))) for boxes in by_corner]
    Path("qgis-candidates.csv").write_text("\n".join(rows) + "\n")


def write_choice(points):
    seconds, boxes = min((render(points) for _ in range(3)), key=lambda run: run[0])
    rows = Path("qgis-candidates.csv").read_text().splitlines()
    numbers = []
    for k, box in boxes.items():
        first = len(CORNERS) * k + 1
        offered = {n: [float(x) for x in rows[n].split(",")[1:]] for n in range(first, first + len(CORNERS))}
        same = [n for n, candidate in offered.items() if math.dist(candidate, box) < 1e-6]
        if not same:
            sys.exit("this QGIS also uses other positions, so the candidates would not be the same")
        numbers.append(same[0])
    Path("qgis-chosen.txt").write_text("\n".join(map(str, numbers)))
    return seconds


application = core.QgsApplication([], False)
application.initQgis()
places = json.loads(Path("qgis-points.json").read_text(encoding="utf-8"))
report = {"Version": core.Qgis.QGIS_VERSION.split("-")[0]}
if sys.argv[1] == "candidates":
    write_candidates(places)
else:
    report["Seconds"] = write_choice(places)
Path("qgis-report.json").write_text(json.dumps(report))
os._exit(0)  # Python and Qt disagree on the order of clean-up
