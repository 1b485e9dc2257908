"""A file is read as its evidence says. Without evidence it is refused, with advice that works."""

import re
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ultimatum_abm import CompiledModel, InputError
from ultimatum_abm.inputs.kept_networks import load_network, save_network
from ultimatum_abm.inputs.network_files import opening
from ultimatum_abm.inputs.network_files.choice import split_choice
from ultimatum_abm.inputs.networks import read_network
from ultimatum_abm.text.errors import Note

KITE = [(21, 22), (22, 23), (21, 23), (23, 24)]
FRIENDS = [("Ida", "Jo"), ("Jo", "Kai"), ("Ida", "Kai"), ("Kai", "Lu")]
FAN = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 3)]  # so many 0 that it could pass for a table
KARATE = nx.karate_club_graph()
FAMILIES = nx.florentine_families_graph()
SPARSE = np.random.default_rng(1).integers(50_000, size=(6000, 2)).tolist()
CLUBS = pd.DataFrame(
    [[1, 0, 0], [1, 1, 0], [0, 1, 1], [0, 0, 1]], ["Ida", "Jo", "Kai", "Lu"], ["Go", "Judo", "Polo"]
)
GEXF = (
    '<gexf><graph><nodes><node id="n1" label="Ida"/><node id="n0" label="Zoë"/><node id="n2"/>'
    '</nodes><edges><edge source="n0" target="n1"/><edge source="n1" target="n2"/></edges>'
    "</graph></gexf>"
)


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Writes net.txt, if given its content. The statement holds all that a note would say."""
    monkeypatch.chdir(tmp_path)

    def read(content=None, source="net.txt", **options):
        if content is not None:
            (tmp_path / "net.txt").write_text(content, encoding="utf-8")
        with warnings.catch_warnings(action="ignore", category=Note):
            return read_network(source, **options)

    return read


def lines(rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def links(given):
    pairs = given.to_networkx().edges if hasattr(given, "to_networkx") else given
    return set(map(frozenset, pairs))


def timed(edges, start, step):
    return [(start + step * at, *edge) for at, edge in enumerate([*edges, *edges][::-1])]


@pytest.mark.parametrize(
    "graph",
    [KARATE, FAMILIES, nx.path_graph(4), nx.star_graph(6), nx.complete_bipartite_graph(4, 5)],
    ids=str,
)
@pytest.mark.parametrize(
    "further",
    [
        lambda at: [1 + at * 7 % 5],
        lambda at: [at / 7],
        lambda at: [1 + at % 3, 1_600_000_000 + at],
        lambda at: [("friend", "rival")[at % 2]],
        lambda at: [f"e{at}"],
        lambda at: [f"2020-01-{1 + at % 28}"],
    ],
    ids=["counts", "fractions", "konect", "kinds", "ids", "dates"],
)
def test_columns_after_the_players_change_nothing(read, graph, further):
    rows = [(*edge, *further(at)) for at, edge in enumerate(graph.edges)]
    assert links(read(lines(rows))) == links(graph.edges)


@pytest.mark.parametrize(
    ("rows", "meant"),
    [
        (timed(KITE, 500, 1), KITE),
        (timed(KARATE.edges, 20, 20), KARATE.edges),
        (timed(KARATE.edges, 0, 1), KARATE.edges),
        (timed(FRIENDS, 1, 1), FRIENDS),
        (timed(FRIENDS, 0.5, 0.25), FRIENDS),
        (timed([(7, 40), (7, 90)], 1_600_000_000, 7), [(7, 40), (7, 90)]),
        ([(*row, "NUR", "PAT") for row in timed(KITE, 140, 20)], KITE),
        ([("2020-01-05", "09:30", *edge) for edge in FRIENDS], FRIENDS),
        ([(layer, *edge, 1) for layer in (1, 2) for edge in KARATE.edges], KARATE.edges),
        ([(one, "knows", other) for one, other in FRIENDS], FRIENDS),
        ([(one, "binds", other) for one, other in KITE], KITE),
        ([(f"2020-01-0{day}", *edge) for day, edge in enumerate(FAN, 1)], FAN),
    ],
    ids=range(12),
)
def test_other_columns_that_fit_are_refused_and_the_advice_works(read, rows, meant):
    with pytest.raises(InputError, match="which two columns") as refusal:
        read(content := lines(rows, "\t"))
    assert repr(content.partition("\n")[0]) in str(refusal.value)
    assert links(read(source=re.search(r"--network (\S+),", str(refusal.value))[1])) == links(meant)
    with pytest.raises(InputError, match="upload the file again") as refusal:
        read(name="mine.txt")
    assert "--network" not in str(refusal.value)
    headings = re.search("the headings '(.*?)'", str(refusal.value))[1]
    assert links(read(f"{headings}\n{content}", name="mine.txt")) == links(meant)


@pytest.mark.parametrize(
    ("content", "meant", "said"),
    [
        ("t,i,j\n" + lines(timed(KITE, 500, 1), ","), KITE, "'i' and 'j'; .* joins 23 and 24"),
        ("Contacts\n\nt i j\n" + lines(timed(KITE, 500, 1)), KITE, "start below line 3"),
        ("# time source target\n" + lines(timed(KITE, 1, 1), ","), KITE, "'source' and 'target'"),
        ("when,kid_a,kid_b\n" + lines(timed(FRIENDS, 1, 1), ","), FRIENDS, "'kid_a' and 'kid_b'"),
        ("Links from pupil to friend\n" + lines(KITE, ","), KITE, "start below line 1"),
        ("t,h,w\n" + lines([(*e, 2) for e in KITE], ","), KITE, "'t' and 'h'"),
        ("other source target,,\n" + lines(timed(KITE, 1, 1), ","), KITE, "'source' and 'target'"),
        ("% sym\n101 1 5\n101 2 3\n102 3 1\n", [(101, 1), (101, 2), (102, 3)], "columns 1 and 2"),
        ("author1 author2\n" + lines(FRIENDS), FRIENDS, "joins 'Ida' and 'Jo'"),
        ("0,1\n" + lines(FRIENDS, ","), FRIENDS, "start below line 1"),
        ("# links of friends\n" + lines([(*e, 2) for e in KITE]), KITE, "columns 1 and 2"),
        ("4 5\n" + lines(edges := [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]), edges, "1 counts"),
        ("34 34 78\n" + lines(KARATE.edges), KARATE.edges, "Line 1 counts"),
        (lines(edges := [(9, 8), (1, 2), (2, 8)]), edges, "joins 9 and 8"),
        (lines([(*e, 5, 60, 700) for e in [*KITE, (24, 21)]]), [*KITE, (24, 21)], "an edge list"),
        ("0 1 4\n0 2 4\n33 1 9\n", [(0, 1), (0, 2), (33, 1)], "an edge list"),
        ("0 1 2\n1 2 3\n2 3 4\n", [(0, 1), (1, 2), (2, 3)], "an edge list"),
        ("Ida Go 3\nJo Go 5\n", [("Ida", "Go"), ("Jo", "Go")], "few players in common"),
        ("1 2 9\n2 2 7\n2 3 4\n", [(1, 2), (2, 3)], "hold self-loops .* add :2,3"),
        ("Al Bea\n" + lines(FRIENDS), [("Al", "Bea"), *FRIENDS], "add :Al,Bea to"),
    ],
    ids=range(20),
)
def test_what_a_file_shows_of_itself_is_used_and_said(read, content, meant, said):
    network = read(content)
    assert links(network) == links(meant)
    assert re.search(said, network.statement)


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ([(at, *edge) for at, edge in enumerate(SPARSE)], "may be row numbers"),
        ([(at, 40 + at % 2, 700 + at) for at in range(1, 30)], "may be row numbers"),
        ([("Ida", "plays", "Go"), ("Jo", "plays", "Polo")], "have few players in common"),
        ([(1, 101, 5), (1, 102, 3), (2, 101, 4), (3, 102, 2)], "have few players in common"),
        ([("Ida", "Go", 1990 + at, 1991 + at) for at in range(12)], "have few players in common"),
    ],
    ids=["row numbers", "two sides", "verb", "ratings", "years"],
)
def test_a_list_in_doubt_with_no_better_columns_is_read_with_a_note(read, rows, doubt):
    network = read(lines(rows))
    assert links(network) == links(row[:2] for row in rows if row[0] != row[1])
    assert network.noted and re.search(f"columns {doubt}.* add :2,3", network.statement)


@pytest.mark.parametrize("data", [True, False])
def test_the_tuples_of_a_grid_are_names(read, data):
    nx.write_edgelist(grid := nx.grid_2d_graph(3, 4), "net.txt", data=data)
    assert read() == read_network(grid)


def test_a_first_row_in_doubt_can_be_settled_either_way(read):
    with pytest.raises(InputError, match=r"'pupil friend', is unlike .* :pupil,friend .* :1,2 "):
        read("pupil friend\n" + lines(FRIENDS))
    assert links(read(source="net.txt:Pupil, friend")) == links(FRIENDS)
    assert links(read(source="net.txt:1,2")) == links([("pupil", "friend"), *FRIENDS])
    with pytest.raises(InputError, match=r"'4 3', may count .* put # before it.* :1,2 "):
        read(content := "4 3\n0 1\n1 2\n2 3\n")
    assert (read(source="net.txt:1,2").links, read("#" + content).links) == (4, 3)


def test_commas_beside_tabs(read):
    content = lines([(one, "pp", f"{other},a remark") for one, other in KITE], "\t")
    assert links(read(content, "net.txt:1,3")) == links(KITE)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ("2", "give two columns"),
        ("1,2,3", "give two columns"),
        ("2,2", "two different columns from 1 to 3"),
        ("0,1", "two different columns"),
        ("3,4", "first row is 'time,giver,taker'"),
        ("giver,takr", "Did you mean taker"),
    ],
)
def test_a_bad_choice_of_columns(read, choice, message):
    with pytest.raises(InputError, match=message):
        read("time,giver,taker\n5,Ida,Jo\n6,Jo,Kai\n", f"net.txt:{choice}")


def test_a_choice_beats_a_header_and_is_only_for_lists(read):
    network = read("source,target,via\nIda,Jo,Kai\nJo,Lu,Kai\n", "net.txt:1,3")
    assert (network.name, links(network)) == ("net.txt:1,3", links([("Ida", "Kai"), ("Jo", "Kai")]))
    with pytest.raises(InputError, match="chosen only in an edge list"):
        read(GEXF, "net.txt:1,2")


@pytest.mark.parametrize(
    ("value", "parts"),
    [
        (r"C:\data\a.txt:2,3", (r"C:\data\a.txt", "2,3")),
        (r"C:\data\a,b.txt", (r"C:\data\a,b.txt", None)),
        ("C:/data/a,b.txt", ("C:/data/a,b.txt", None)),
        ("a,b.txt", ("a,b.txt", None)),
    ],
)
def test_the_colon_of_a_drive_is_no_choice(value, parts):
    assert split_choice(value) == parts


def metis(graph):
    rows = [[other + 1 for other in graph[player]] for player in sorted(graph)]
    return lines([(len(graph), len(graph.edges)), *rows])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *((metis(g), "METIS") for g in (KARATE, nx.cycle_graph(6), nx.petersen_graph())),
        (metis(nx.gnm_random_graph(6000, 20_000, 1)), "METIS"),
        ("3 2 1\n2 7\n1 7 3 9\n2 9\n", "METIS"),
        ("\n".join(nx.generate_adjlist(FAMILIES)), "like an adjacency list"),
        (lines((n, *nx.cycle_graph(9)[n]) for n in range(9)), "like an adjacency list"),
        ("a: b c\nb: c\nc: d\n", "like an adjacency list"),
        ("3,2,u,graph\n1,2\n2,3\n", "Graphs.jl"),
        ("c a path\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ("Ida Ray Jo Fox\nIda Ray Kai Orr\nJo Fox Kai Orr\n", "a space in it needs quotes"),
        ("a,b,start,end\nIda,Jo,1,5\nJo,Kai,2,6\n", "columns 'a' and 'b'"),
        (",2,5\n2,3,2\n1,3,3\n", "line 1: a link needs two"),
        ("#DIV/0!,2,5\n2,3,2\n1,3,3\n", "line 1: a link needs two"),
        ("0 2 3\n1 0 4\n1 2 0\n", "a matrix or a list"),
        ("0 0 4 3\n5 0 1 0\n0 2 0 0\n", "a matrix or a list"),
        ("0\n1 0\n1 1 0\n0 1 1 0\n", "line 3: .* has 3 cells"),
        (CLUBS.assign(who=CLUBS.index).to_csv(index=False), "a matrix or a list"),
        ("Pupils,Clubs,,\n" + CLUBS.to_csv(), "a matrix or a list"),
        ("1 1 0\n0 1 0\n1 0 0\n", "are the same players"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n", "a row or a column missing"),
        (",a,b,c\nA1,0,1,1\nB1,1,0,0\nC1,1,0,0\n", "are the same players"),
        (
            ",a,b,c\na,0,1,1\nb,1,0,0\nk,1,0,0\n",
            "row 'k' and the column 'c' are in the same position",
        ),
        (",a,b,c\na,0,1,1\nb,1,0,0\nb,1,0,0\n", "two rows or two columns .* 'b'"),
        (",a,b,c\na,0,1,1\nb,1,0,?\nc,1,0,0\n", r"line 3: .* not '\?'"),
        (",a,b,c\na,0,1,1\nb,1,0\nc,1,0,0\n", "line 3: .* has 3 cells"),
        (CLUBS.assign(Total=CLUBS.sum(axis=1)).to_csv(), "Remove the table's totals"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_what_would_be_misread_is_refused_by_name(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "graph", [KARATE, FAMILIES, nx.path_graph(3), nx.complete_graph(4)], ids=str
)
@pytest.mark.parametrize(
    "written",
    [
        lambda matrix: matrix.to_csv(),
        lambda matrix: matrix.astype(int).to_csv(sep="\t", index_label="name"),
        lambda matrix: matrix.to_csv(sep=";", decimal=",", index=False),
        lambda matrix: matrix.to_csv(header=False),
        lambda matrix: "Friends\n\n" + matrix.to_string(),
        lambda matrix: (
            matrix.rename(columns="X{}".format).to_csv(quoting=2)
            if 0 in matrix
            else matrix.iloc[:, ::-1].to_csv()
        ),
        lambda matrix: matrix.astype(bool).to_csv(),
    ],
    ids=["pandas", "corner", "top", "side", "printed", "other top", "true"],
)
def test_adjacency_matrices(read, graph, written):
    network = read(written(nx.to_pandas_adjacency(graph)))
    assert (network.players, links(network)) == (len(graph), links(graph.edges))
    assert "Read as an adjacency matrix" in network.statement and not network.repeats


@pytest.mark.parametrize("chunk", [opening.CHUNK, 256])
def test_a_bare_matrix_numbers_its_players_from_1(read, monkeypatch, chunk):
    monkeypatch.setattr(opening, "CHUNK", chunk)
    graph = nx.gnm_random_graph(120, 150, 1)
    np.savetxt("net.txt", nx.to_numpy_array(graph))
    network = read()
    assert (network, network.labels) == (read_network(graph), list(range(1, 121)))
    with pytest.raises(InputError, match="limit of 2,000 cells"):
        read(max_links=400)


def test_the_names_that_r_makes_up_do_not_make_a_list(read):
    matrix = nx.to_pandas_adjacency(KARATE).rename(columns=lambda at: f"V{at + 1}")
    assert (
        read(matrix.to_csv(index=False))
        == read(matrix.to_csv())
        == read_network(nx.Graph(KARATE.edges))
    )


def test_what_a_matrix_loses_is_said(read):
    assert read(",a,b,c\na,1,2,NA\nb,0,0,-1\nc,0,0,0\n").statement == (
        "net.txt: 3 players, 2 links. Dropped: weights, direction, 1 self-loop. Read as an "
        "adjacency matrix; the first link joins 'a' and 'b'. 'NA' was read as no link. "
        "Entries below 0 were also read as links."
    )
    ends = pd.DataFrame(FRIENDS)
    assert links(read(pd.crosstab(ends[0], ends[1]).to_csv(index_label=""))) == links(FRIENDS)


@pytest.mark.parametrize(
    "content",
    [
        CLUBS.to_csv(),
        (3 * CLUBS).to_csv(index_label="who"),
        CLUBS.to_string(),
        CLUBS.map({0: "", 1: "x"}.get).to_csv(),
    ],
)
def test_two_mode_tables(read, content):
    network = read(content)
    assert links(network) == links(pair for pair, member in CLUBS.stack().items() if member)
    assert "two-mode table of 4 rows and 3 columns" in network.statement


def test_a_wide_table_may_start_with_an_empty_column(read):
    table = pd.DataFrame(np.eye(4, 12, 2, int), CLUBS.index, list("abcdefghijkl"))
    network = read(table.to_csv(index_label="who"))
    assert links(network) == links(zip(CLUBS.index, "cdef", strict=True))


def test_a_two_mode_table_with_no_names(read):
    assert links(read("1 0 1 1\n0 1 0 1\n")) == links(
        (f"row {row}", f"column {column}") for row, column in ("11", "13", "14", "22", "24")
    )


@pytest.mark.parametrize("corner", [{}, {"index_label": "who", "startrow": 2, "startcol": 1}])
def test_tables_in_a_workbook(read, corner):
    nx.to_pandas_adjacency(FAMILIES).to_excel("a.xlsx", **corner)
    CLUBS.to_excel("b.xlsx", **corner)
    pd.DataFrame(timed(KITE, 500, 1)).to_excel("c.xlsx", header=False, index=False)
    assert read(source="a.xlsx") == read_network(FAMILIES)
    assert read(source="b.xlsx") == read(CLUBS.to_csv())
    assert links(read(source="c.xlsx:2,3")) == links(KITE)


def test_pajek_with_titles_and_two_relations(read):
    network = read(
        'Our class\n*Description "x"\n*Vertices 3\n*Edges :1 "a"\n1 2\n*Edges :2 "b"\n2 3\n'
    )
    assert links(network) == links([(1, 2), (2, 3)])
    assert "Its 2 relations were joined" in network.statement


@pytest.mark.parametrize(
    "content",
    [
        '<graphml><graph><node id="box"><graph><node id="a"/></graph></node><node id="b"/>'
        '<edge source="a" target="b"/></graph></graphml>',
        'graph [ node [ id 0 label "box" isGroup 1 ] node [ id 1 label "a" ] '
        'node [ id 2 label "b" ] edge [ source 1 target 2 ] ]',
    ],
)
def test_the_frame_around_a_group_is_no_player(read, content):
    network = read(content)
    assert (network.labels, network.links) == (["a", "b"], 1)
    assert "Dropped: the frame of 1 group" in network.statement


def test_names_beside_ids_change_neither_the_order_nor_the_run(read, tmp_path):
    named, plain = read(GEXF), read("n0 n1\nn1 n2\n")
    assert (named, named.labels, named.names) == (plain, plain.labels, ["Zoë", "Ida", ""])
    with_names, without = (CompiledModel(network=n, seed=1).nodes_frame() for n in (named, plain))
    pd.testing.assert_frame_equal(with_names, without.assign(name=["Zoë", "Ida", ""]))
    save_network(named, tmp_path / "kept.npz")
    assert load_network(tmp_path / "kept.npz").names == named.names


@pytest.mark.parametrize("key", ["label", "name"])
def test_names_in_graphml_may_be_shared(read, key):
    graph = nx.path_graph([30, 4, 100])
    nx.set_node_attributes(graph, {30: "Ida", 4: "Jo", 100: "Ida"}, key)
    nx.write_graphml(graph, "net.txt")
    assert (read().labels, read().names) == ([4, 30, 100], ["Jo", "Ida", "Ida"])
