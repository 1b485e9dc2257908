import bz2
import gzip
import io
import lzma
import random
import tarfile
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io

from ultimatum_abm.inputs.kept_networks import load_network, save_network
from ultimatum_abm.inputs.network_files import opening
from ultimatum_abm.inputs.networks import read_network
from ultimatum_abm.text.errors import InputError, Note

# A triangle with a tail. As text, 10 would sort before 2.
LINKS = "1 2\n2 3\n1 3\n3 10\n"
PAIRS = [[0, 1], [0, 2], [1, 2], [2, 3]]
GRAPHML = '<graphml>\n<graph>\n<node id="a"/>\n<node id="b"/>\n{}\n</graph>\n</graphml>\n'
MATRIX = "%%MatrixMarket matrix coordinate pattern symmetric\n% a comment\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="net.txt", **limits):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(tmp_path / name, **limits)

    return read


def by_label(network):
    return {frozenset(network.labels[end] for end in pair) for pair in network.pairs()}


def zipped(**files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name.replace("_", "."), content)
    return packed.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        LINKS,
        "10 3\n3 1\n3 2\n2 1",
        LINKS.replace("\n", "\r"),
        LINKS.replace("\n", " \r\n\r\n"),
        LINKS.replace("\n", " {}\n"),
        LINKS.replace("\n", " 1.0\n"),
        LINKS.replace("\n", " # a link\n"),
        "1\t2\n2 3\n  1   3\n3\t10\n",
        "# Undirected graph\n# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n"
        + LINKS.replace(" ", "\t"),
        "% sym unweighted\n% 4 4 4\n" + LINKS,
        "sep=;\nSource;Target\n" + LINKS.replace(" ", ";") + ";\n",
        "from, to\n" + LINKS.replace(" ", ", "),
        ",source,target\n0,1,2\n1,2,3\n2,1,3\n3,3,10\n",
        ",0,1\n0,1,2\n1,2,3.0\n2,1,3.0\n3,3,10.0\n",
        '"","V1","V2"\n"1",1,2\n"2",2,3\n"3",1,3\n"4",3,1e+01\n',
        '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 1 3\n"4" 3 10\n',
        "Type,Target,Source,Weight\n"
        + "".join(f"Undirected,{a},{b},1\n" for a, b in map(str.split, LINKS.splitlines())),
        "".join(f"{int(a):.18e} {int(b):.18e}\n" for a, b in map(str.split, LINKS.splitlines())),
        *(LINKS.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(packer.compress(LINKS.encode()) for packer in (bz2, lzma)),
        bz2.compress(LINKS.encode(), 5),
        gzip.compress(LINKS.encode(), mtime=0),
    ],
    ids=lambda content: repr(content[:30]),
)
def test_edge_lists_as_people_get_them(read, content):
    network = read(content)
    assert (list(network.labels), network.pairs().tolist()) == ([1, 2, 3, 10], PAIRS)
    assert network.statement.startswith("net.txt: 4 players, 4 links. Read as an edge list, from")


@pytest.mark.parametrize("chunk", [opening.CHUNK, 256])
@pytest.mark.parametrize("graph", [nx.florentine_families_graph(), nx.gnm_random_graph(60, 300, 1)])
def test_a_graph_is_the_same_network_in_every_format(tmp_path, monkeypatch, graph, chunk):
    monkeypatch.setattr(opening, "CHUNK", chunk)
    meant = read_network(graph)
    assert by_label(meant) == set(map(frozenset, graph.edges))
    shuffled = nx.Graph(random.Random(1).sample(list(graph.edges), len(graph.edges)))
    nx.write_edgelist(shuffled, tmp_path / "a.edges", data=False)
    nx.write_edgelist(shuffled, tmp_path / "a.csv.gz", delimiter=",", data=False)
    for suffix in ("edgelist", "graphml", "gexf", "gml", "pajek"):
        getattr(nx, f"write_{suffix}")(shuffled, tmp_path / f"a.{suffix}")
    for path in tmp_path.iterdir():
        network = read_network(path)
        assert (network, list(network.labels)) == (meant, list(meant.labels)), path
    matrix = nx.to_scipy_sparse_array(graph, sorted(graph))
    for form in (matrix, matrix.toarray()):
        scipy.io.mmwrite(tmp_path / "a.mtx", form, symmetry="symmetric")
        assert read_network(tmp_path / "a.mtx") == meant


@pytest.mark.parametrize(
    "content",
    [
        'Source,Target\n"Lee, Ann",Zoë B\n#tag,Zoë B\n',
        'Lee, Ann\tZoë B\n"#tag"\tZoë B\n',
        '"Lee, Ann" "Zoë B"\n"#tag" "Zoë B"\n',
        '*Vertices 3\n1 "Zoë B" 0.1 0.2\n2 "#tag"\n3 "Lee, Ann"\n*Edgeslist\n1 2 3\n',
        '*Vertices 3 1\n1 "Zoë B"\n2 "#tag"\n3 "Lee, Ann"\n*Matrix\n1 1\n'
        "*Partition x\n*Vertices 3\n1\n",
        'Creator "x" graph [ edge [ source 7 target 8 ] node [ id 7 label "Zo&#235; B" ]\n'
        'node [ id 8 label "#tag" graphics [ id 1 ] ] node [ id 9 label "Lee, Ann" ]\n'
        "edge [ source 9 target 7 ] ]",
        (
            '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><key id="k" attr.name="name"/>'
            '<graph><node id="n0"><data key="k">Zoë B</data></node><node id="n1"><data key="k">#tag'
            '</data></node><node id="n2"><data key="k">Lee, Ann</data></node><edge source="n0" '
            'target="n1"/><edge source="n0" target="n2"/></graph></graphml>'
        ).encode("iso-8859-2"),
    ],
    ids=range(7),
)
def test_names_are_kept(read, content):
    network = read(content)
    assert network.labels == ["#tag", "Lee, Ann", "Zoë B"]
    assert network.pairs().tolist() == [[0, 2], [1, 2]]


@pytest.mark.parametrize("at", range(len(LINKS) + 1))
def test_a_stray_nul_does_not_make_utf_16(read, at):
    with pytest.raises(InputError, match="not a text file"):
        read(LINKS[:at] + "\0" + LINKS[at:])


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("names", [["Ann", "Bo", "Cy"], ["Ζωή", "Рита", "上田"]])
def test_utf_16_needs_no_byte_order_mark(read, encoding, names):
    assert read("{0}\t{1}\n{1}\t{2}\n".format(*names).encode(encoding)).labels == names


def test_any_labels_from_networkx():
    graph = nx.Graph([((0, 1), "a"), ("a", 1), (1, "1"), (frozenset("xy"), 2.5), (object(), 1)])
    graph.add_node("alone")
    network = read_network(graph)
    assert by_label(network) == set(map(frozenset, graph.edges))
    assert network.statement == "graph: 8 players, 5 links. Without neighbours: 1."


@pytest.mark.parametrize(("above", "line"), [("My network\n\nfrom to\n", 3), ("pupil friend\n", 1)])
def test_lines_taken_for_a_title_or_a_header_are_stated(read, above, line):
    said = f"; the first link joins 1 and 2. Links start below line {line}."
    assert read(above + LINKS).statement.endswith(said)


@pytest.mark.parametrize(
    "content",
    [
        "source,target\nsource,a\na,b\nb,source\n",
        "start end\nend mid\nmid start\n",
        "a c\nsource target\nc d\n",
    ],
)
def test_players_that_sound_like_a_header(read, content):
    assert read(content).links == 3


def test_leading_zeros_make_another_player(read):
    assert read("007 7\n7 10\n").labels == ["007", "7", "10"]


def test_the_two_sides_of_a_bipartite_konect_file_are_different_players(read):
    network = read("% bip unweighted\n1 1\n1 2\n")
    assert by_label(network) == {frozenset(("left 1", f"right {n}")) for n in (1, 2)}


def test_archives_and_workbooks(read, tmp_path):
    assert read(zipped(a_edges=LINKS, readme_txt="Cite us"), "a.zip").pairs().tolist() == PAIRS
    with tarfile.open(tmp_path / "a.tar.bz2", "w:bz2") as archive:
        for name, content in (("a/README.a", b"Cite us"), ("a/out.a", LINKS.encode())):
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    with pytest.warns(Note, match="'out.a' in the archive was read"):
        assert read_network(tmp_path / "a.tar.bz2").pairs().tolist() == PAIRS
    book = openpyxl.Workbook()
    for row in (["Source", "Target"], *PAIRS):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read_network(tmp_path / "a.xlsx").pairs().tolist() == PAIRS


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (LINKS + "2 1\n3 3\n1 2\n", "4 players, 4 links. Dropped: 1 self-loop, 2 repeated links."),
        ("# Directed graph (each pair once)\n" + LINKS, "Dropped: direction."),
        ("% asym positive\n1 2 5 1700\n2 3 1\n", "direction, weights, further columns."),
        ("a b 0,5\nb c 1,5\n", "3 players, 2 links. Dropped: weights."),
        ("1 2 {'weight': 4, 'x': 1}\n", "2 players, 1 link. Dropped: weights."),
        (
            "Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,2\n",
            "direction, the column 'Id', w",
        ),
        ("*Vertices 3\n*Arcs\n1 2 0.5\n", "Without neighbours: 1. Dropped: weights, direction."),
        (GRAPHML.format('<edge source="a" target="b" directed="true"/>'), "Dropped: direction."),
        (
            "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 ] ]",
            "direction, weights",
        ),
        (
            "%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 .5\n2 3 0\n",
            "1 link.*weights, entries that are 0, direction",
        ),
        ("# Nodes: 9 Edges: 12\n" + LINKS, "announces 12 links, but lists 4"),
        (LINKS + "3 l0\n", "line 5 has 'l0'"),
        ("Pupil,Friend\nAnn,Bo\nBo,Cy\n", "Line 1 was read as a link"),
        ("ann bo\n#tag bo\n", "Line 2 was read as a comment, and so was any"),
        ("Ann Bob\nBob ann\n", "'Ann' and 'ann' were read as different players"),
        ("Zoë Ann\n".encode("cp1252"), "not UTF-8"),
    ],
)
def test_what_is_dropped_or_in_doubt_is_said(read, content, said):
    with pytest.warns(Note, match=said) as notes:
        network = read(content)
    assert [str(note.message) for note in notes] == [network.statement]


def test_what_a_graph_loses_is_said():
    graph = nx.MultiDiGraph([(1, 2), (2, 1), (2, 2)], name="talk")
    graph.add_edge(2, 3, weight=2)
    with pytest.warns(Note, match="talk: 3 players, 2 links. Dropped: weights, direction, 1 self"):
        read_network(graph)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "net.txt: the network has no links"),
        ("source,target\n", "no links"),
        ("# title\n" + LINKS + "\n7\n", "net.txt: line 7: a link needs two players"),
        ("source,target\n1,2\n2,3\n3,\n", "line 4: a link needs two"),
        ("source,target\n1,2\n2,3\n3,NA\n", "line 4: a link needs two"),
        ("source,target\nAnn,Bo\nLee, Ann,Bo\n", "line 3: .* has 3 columns, not 2"),
        ('source,target\nAnn,"Bo\nBo,Cy\n', "line 2: a quote is not closed"),
        ("source,target\n1,2\n2,3\n#N/A,3\n", "line 4: a link needs two"),
        ("Ann Bo\nMr Hi Bo\n", "line 2: .* needs quotes"),
        ("Mr Hi Bo {}\n", "line 1: .* needs quotes"),
        ("1 2 3 4 5 6\n2 3\n", "line 2: .* A line holds one link"),
        ("Id,Label\n1,Ann\n", "table of nodes"),
        ('{"nodes": [], "links": []}', "not a supported format"),
        ("graph G {\na -- b\n}", "not a supported format"),
        ("<!DOCTYPE html>\n<html></html>", "line 2: .*web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0", "not a text file"),
        (gzip.compress(LINKS.encode(), mtime=0)[:-9], "cut short"),
        (GRAPHML.format('<edge source="a" target="c"/>'), "line 5: an edge leads to 'c'"),
        (GRAPHML.format('<edge source="a"/>'), "line 5: an edge needs a source and a target"),
        (GRAPHML.format('<node id="a"/>'), "line 5: two nodes have the id 'a'"),
        (GRAPHML.format("<edge source=a>"), "line 5: the XML is broken"),
        (GRAPHML.format("</graph><graph>"), "line 5: a second graph"),
        ('<!DOCTYPE g [\n<!ENTITY a "b">]><graphml/>', "line 2: it declares an XML entity"),
        ("graph [\nnode [ id 1 ]\n\nedge [\nsource 1\ntarget 2\n]\n]", "line 4: an edge leads to"),
        ("graph [\nnode [ id ]\n]", "line 2: id has no value"),
        ('graph [\nnode [ id 1 label "a ]\n]', "line 2: a quote is not closed"),
        ("graph [\nnode [ id 1 ]", "line 2: the file ends before"),
        (
            "*Vertices 2\n*Edges\n1 2\n1 3\n",
            "line 4: a vertex must be a number from 1 to 2, not '3'",
        ),
        ("*Vertices 2\n*Matrix\n0 1\n", "matrix .*cut short"),
        ("*Edges\n1 2\n", r"line 1: \*Vertices"),
        (MATRIX + "3 3 2\n2 1\n% x\n4 1\n", "line 6: row index"),
        (MATRIX + "3 3 2\n2 1\n3 x\n", "line 5: "),
        (MATRIX + "3 3 2\n2 1\n", "line 3: the file has fewer entries"),
        (MATRIX + "3 3 1\n2 1\n3 1\n", "line 5: too many"),
        (MATRIX + "3 4 1\n2 1\n", "line 3: .* square"),
        (MATRIX + "9 9 99999999999\n", "line 3: .*99,999,999,999 links is past the limit"),
        ("*Vertices 99999999999\n", "line 1: .*99,999,999,999 players is past the limit"),
        ("1 2\n2 " + "x" * 501, "line 2: .* 500 characters"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_a_bad_file_names_its_line(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ({"max_players": 500}, "line 500: .* 500 players"),
        ({"max_links": 700}, "line 701: .* 700 l"),
    ],
)
def test_reading_stops_at_a_limit(read, monkeypatch, limit, message):
    monkeypatch.setattr(opening, "CHUNK", 256)
    with pytest.raises(InputError, match=message):
        read("".join(f"{n} {n + 1}\n" for n in range(1000)), **limit)
    with pytest.raises(InputError, match="past the limit"):
        read_network(nx.path_graph(1000), **limit)


@pytest.mark.parametrize(("start", "filler"), [("", "\n"), ("1 ", "2"), ("<graphml>", " ")])
def test_a_small_archive_cannot_unpack_without_end(read, start, filler):
    megabyte = gzip.compress(filler.encode() * 10**6)
    with pytest.raises(InputError, match="past the limit"):
        read(gzip.compress(start.encode()) + megabyte * 2000, "net.gz")


def test_an_upload_goes_by_its_own_name(tmp_path):
    (tmp_path / "x").write_text(LINKS)
    assert read_network(tmp_path / "x", name="mine.txt").name == "mine.txt"
    with pytest.raises(InputError, match=r"^mine.txt: line 4: .* 3 links"):
        read_network(tmp_path / "x", name="mine.txt", max_links=3)


def test_a_saved_network_comes_back_whole(tmp_path):
    network = read_network(nx.Graph([((0, 1), "=a"), ("=a", np.int64(3))], name="mine"))
    save_network(network, tmp_path / "a.npz")
    loaded = load_network(tmp_path / "a.npz")
    assert (str(loaded), loaded.labels) == (str(network), [(0, 1), 3, "=a"])
    with zipfile.ZipFile(tmp_path / "a.npz") as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}


def test_a_deeply_nested_copy_is_refused(tmp_path):
    np.savez(tmp_path / "a.npz", about=np.frombuffer(b"[" * 200_000, np.uint8), ends=[[0, 1]])
    with pytest.raises(InputError, match="damaged"):
        load_network(tmp_path / "a.npz")


@pytest.mark.parametrize("ends", [[[0, 5]], [[0, -1]], [[0, 2]], np.array([[0, 1]], object)])
def test_a_changed_copy_is_refused(tmp_path, ends):
    save_network(read_network(nx.path_graph(3)), path := tmp_path / "a.npz")
    with np.load(path) as arrays:
        about = arrays["about"]
    np.savez(path, about=about, ends=ends)
    with pytest.raises(InputError, match="damaged"):
        load_network(path)
