"""Small OpenStreetMap extracts, written in a test."""

from xml.sax.saxutils import quoteattr


class Extract:
    """Ways that share a point share its node."""

    def __init__(self):
        self.nodes = {}
        self.ways = []
        self.clipped = set()

    def node(self, point, **tags):
        number, known = self.nodes.setdefault(point, (len(self.nodes) + 1, {}))
        known.update(tags)
        return number

    def way(self, points, **tags):
        self.ways.append(([self.node(point) for point in points], tags))

    def road(self, points, **tags):
        self.way(points, **{"highway": "residential", **tags})

    def write(self, path, *, sign=1, ways_first=False):
        nodes = [
            f'<node id="{sign * number}" lat="{point.lat}" lon="{point.lon}">{_tags(tags)}</node>'
            for point, (number, tags) in self.nodes.items()
            if point not in self.clipped
        ]
        ways = [
            f'<way id="{sign * number}">{_refs(refs, sign)}{_tags(tags)}</way>'
            for number, (refs, tags) in enumerate(self.ways, 1)
        ]
        body = ways + nodes if ways_first else nodes + ways
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *body, "</osm>", ""]
        path.write_text("\n".join(lines), encoding="utf-8")
        return path


def _refs(refs, sign):
    return "".join(f'<nd ref="{sign * ref}"/>' for ref in refs)


def _tags(tags):
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())
