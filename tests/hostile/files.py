"""A subject's points as the content of a file, in each format that is read."""

import atexit
import os
import shutil
import struct
import tempfile

_FOLDER, _OWNER = tempfile.mkdtemp(), os.getpid()
atexit.register(lambda: os.getpid() == _OWNER and shutil.rmtree(_FOLDER))


def path(name, content=None):
    """A C string."""
    full = os.path.join(_FOLDER, name)
    if content is not None:
        with open(full, "wb") as file:
            file.write(content)
    return os.fsencode(full) + b"\0"


def _points(subject):
    values, size = subject.path(max(subject.count, 6)), subject.dimension
    return [[*values[at : at + size], 0.0, 0.0][:3] for at in range(0, len(values), size)]


def _lines(subject, before=""):
    return "".join(f"{before}{x!r} {y!r} {z!r}\n" for x, y, z in _points(subject))


def table(subject):
    return f"x [mm] y [mm] z [mm]\n{_lines(subject)}".encode()


def drawing(subject):
    steps = " ".join(f"{x!r},{y!r}" for x, y, _ in _points(subject))
    return f"<svg><path d='M{steps} a1 1 0 0 1 1 1'/></svg>".encode()


def all_of(subject):
    points = _points(subject)
    count, faces = len(points), [(i, i + 1, i + 2) for i in range(len(points) - 2)]
    face_lines = "".join(f"3 {a} {b} {c}\n" for a, b, c in faces)
    xyz = "".join(f"property double {axis}\n" for axis in "xyz")
    doubles = b"".join(struct.pack("<3d", *point) for point in points)
    singles = [struct.pack("<3f", *(x % 1e6 for x in point)) for point in points]
    facets = b"".join(bytes(12) + b"".join(singles[i] for i in face) + bytes(2) for face in faces)
    heights = "".join(f"{x!r} {y!r} {z!r} {x!r}\n" for x, y, z in points)
    legs = (
        f"0\nLINE\n10\n{a[0]!r}\n20\n{a[1]!r}\n11\n{b[0]!r}\n21\n{b[1]!r}\n"
        for a, b in zip(points, points[1:], strict=False)
    )
    texts = [
        repr(points),
        "".join(f"{i} {i + 1} {i + 2} {i + 3} {i + 4.5}\n" for i in range(count)),
        f"ncols 4\nnrows {count}\nxllcorner 0\nyllcorner 0\ncellsize 1\n{heights}",
        f"OFF\n{count} {len(faces)} 0\n{_lines(subject)}{face_lines}",
        _lines(subject, "v ") + "f " + " ".join(map(str, range(1, 5))),
        f"0\nSECTION\n2\nENTITIES\n{''.join(legs)}0\nCIRCLE\n40\n1\n0\nENDSEC\n0\nEOF\n",
    ]
    return [
        table(subject),
        drawing(subject),
        *(text.encode() for text in texts),
        bytes(80) + struct.pack("<I", len(faces)) + facets,
        f"ply\nformat binary_little_endian 1.0\nelement vertex {count}\n{xyz}end_header\n".encode() + doubles,
        f"FIELDS x y z\nSIZE 8 8 8\nTYPE F F F\nPOINTS {count}\nDATA binary\n".encode() + doubles,
    ]
