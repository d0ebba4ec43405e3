"""Writes seeded graphs and colorings through networkx, igraph and pandas.

Usage: write_graphs.py FOLDER ROUNDS. FOLDER/index.jsonl says what each file holds.
"""
import itertools
import json
import random
import sys
import warnings

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd

warnings.simplefilter("ignore")
WORDS = "ash birch cedar elm fir hazel larch maple oak pine rowan spruce willow yew".split()
AWKWARD = ["source", "target", "from", "to", "node1", "node2", "c", "e", "p", "v", "u", "#go", "%off", "//x", "a,b", "x;y", "a|b",
           "New York", "Room 4", "Room # 5", "O'Neil", 'say "hi"', "Köln", "東京", "007", "7", "1.5", "1e5", "-3", "NA", "None", "(x)", "f(x)", "[y]",
           "{z}", "a:b", "a-b", "a--b", "C++", "R&D", "<b>", "a\\b", "graph", "node", "color", "vertex", "weight", "Bo", "A_", "#", "a=b"]
# Each scheme names n vertices. Those that are plain must be read; the others may be refused.
SCHEMES = {
    "plain numbers": lambda r, n: list(range(n)),
    "plain numbers from 1": lambda r, n: list(range(1, n + 1)),
    "plain words": lambda r, n: r.sample(WORDS, n),
    "plain node1": lambda r, n: [f"node{i + 1}" for i in range(n)],
    "plain bits": lambda r, n: [f"{i:04b}" for i in range(n)],
    "letters": lambda r, n: r.sample("abcdeijlnpuvx", n),
    "tuples": lambda r, n: [(i // 3, i % 3) for i in range(n)],
    "spaces": lambda r, n: [f"{w} tree" for w in r.sample(WORDS, n)],
    "numbered rooms": lambda r, n: ["hall"] + [f"room {i}" for i in range(1, n)],
    "one awkward": lambda r, n: r.sample(r.sample(WORDS, n - 1) + [r.choice(AWKWARD)], n),
    "some awkward": lambda r, n: r.sample(WORDS + r.sample(AWKWARD, 8), n),
    "all awkward": lambda r, n: r.sample(AWKWARD, n),
}


def text(g):
    return nx.relabel_nodes(g, str)


def weighted(g):
    g = g.copy()
    nx.set_edge_attributes(g, {e: 0.5 + i % 3 for i, e in enumerate(g.edges)}, "weight")
    return g


def as_igraph(g):
    place = {v: i for i, v in enumerate(g)}
    return ig.Graph(len(g), [(place[u], place[v]) for u, v in g.edges], vertex_attrs={"name": [str(v) for v in g]})


def save(path, value):
    with open(path, "w", encoding="utf-8") as file:
        print(value, file=file)


def excel(table, path, **options):
    with open(path, "wb") as file:
        table.to_excel(file, engine="openpyxl", **options)


frame = nx.to_pandas_edgelist
# These keep the names.
WRITERS = {
    "edgelist": nx.write_edgelist,
    "edgelist bare": lambda g, p: nx.write_edgelist(g, p, data=False),
    "edgelist commas": lambda g, p: nx.write_edgelist(g, p, data=False, delimiter=","),
    "edgelist tabs": lambda g, p: nx.write_edgelist(weighted(g), p, delimiter="\t"),
    "edgelist weights": lambda g, p: nx.write_weighted_edgelist(weighted(g), p),
    "adjlist": nx.write_adjlist,
    "foreign multiline": nx.write_multiline_adjlist,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": lambda g, p: nx.write_gml(text(g), p),
    "pajek": lambda g, p: nx.write_pajek(text(g), p),
    "node-link": lambda g, p: save(p, json.dumps(nx.node_link_data(g))),
    "adjacency json": lambda g, p: save(p, json.dumps(nx.adjacency_data(g), indent=1)),
    "cytoscape": lambda g, p: save(p, json.dumps(nx.cytoscape_data(text(g)))),
    "printed edges": lambda g, p: save(p, list(g.edges)),
    "printed edges with data": lambda g, p: save(p, list(weighted(g).edges(data=True))),
    "printed lists": lambda g, p: save(p, nx.to_dict_of_lists(g)),
    "printed dicts": lambda g, p: save(p, nx.to_dict_of_dicts(g)),
    "pandas": lambda g, p: frame(g).to_csv(p),
    "pandas no index": lambda g, p: frame(g).to_csv(p, index=False),
    "pandas no titles": lambda g, p: frame(g).to_csv(p, index=False, header=False),
    "pandas tabs": lambda g, p: frame(weighted(g)).to_csv(p, sep="\t"),
    "pandas semicolons": lambda g, p: frame(weighted(g)).to_csv(p, sep=";", decimal=",", index=False, encoding="utf-16"),
    "pandas like R": lambda g, p: frame(text(g)).rename(index=lambda i: str(i + 1)).to_csv(p, sep=" ", quoting=2, index_label=False),
    "pandas records": lambda g, p: frame(g).to_json(p, orient="records"),
    "pandas excel": lambda g, p: excel(frame(text(g)), p, sheet_name="My edges", startrow=1, startcol=2),
    "pandas matrix": lambda g, p: nx.to_pandas_adjacency(text(g)).to_csv(p),
    "pandas matrix excel": lambda g, p: excel(nx.to_pandas_adjacency(text(g)).replace(0, np.nan), p),
    "igraph graphml": lambda g, p: as_igraph(g).write_graphml(p),
    "igraph gml": lambda g, p: as_igraph(g).write_gml(p),
    "igraph dot": lambda g, p: as_igraph(g).write_dot(p),
    "igraph ncol": lambda g, p: as_igraph(g).write_ncol(p, weights=None),
    "foreign lgl": lambda g, p: as_igraph(weighted(g)).write_lgl(p, weights=None),
    "foreign leda": lambda g, p: as_igraph(g).write_leda(p, weights=None),
}
# These keep the order of the vertices.
BY_PLACE = {
    "graph6": lambda g, p: nx.write_graph6(nx.convert_node_labels_to_integers(g), p),
    "sparse6": lambda g, p: nx.write_sparse6(nx.convert_node_labels_to_integers(g), p),
    "numpy": lambda g, p: np.savetxt(p, nx.to_numpy_array(g)),
    "numpy printed": lambda g, p: save(p, repr(nx.to_numpy_array(g, dtype=np.int8))),
    "igraph edges": lambda g, p: as_igraph(g).write_edgelist(p),
    "igraph pajek": lambda g, p: as_igraph(g).write_pajek(p),
    "igraph matrix": lambda g, p: as_igraph(g).write_adjacency(p),
    "igraph lists": lambda g, p: save(p, as_igraph(g).get_adjlist()),
}
try:
    import pydot  # noqa: F401
    WRITERS["pydot"] = lambda g, p: nx.nx_pydot.write_dot(nx.relabel_nodes(g, lambda v: json.dumps(str(v), ensure_ascii=False)), p)
except ImportError:
    pass


def table(c):
    return pd.DataFrame({"node": [str(v) for v in c], "color": list(c.values())})


COLORINGS = {
    "dict": lambda c, p: save(p, c),
    "sage": lambda c, p: save(p, (len(set(c.values())), c)),
    "items": lambda c, p: save(p, list(c.items())),
    "classes": lambda c, p: save(p, [[v for v in c if c[v] == k] for k in set(c.values())]),
    "json": lambda c, p: save(p, json.dumps({str(v): k for v, k in c.items()})),
    "lines": lambda c, p: save(p, "\n".join(f"{v} {k}" for v, k in c.items())),
    "colons": lambda c, p: save(p, "\n".join(f"{v}: {k}" for v, k in c.items())),
    "frame": lambda c, p: table(c).to_csv(p),
    "frame tabs": lambda c, p: table(c).to_csv(p, sep="\t", index=False),
    "series": lambda c, p: table(c).set_index("node")["color"].rename(None).rename_axis(None).to_csv(p),
    "json lines": lambda c, p: table(c).to_json(p, orient="records", lines=True),
    "json columns": lambda c, p: table(c).to_json(p),
}

folder, rounds, files = sys.argv[1], int(sys.argv[2]), itertools.count()
with open(f"{folder}/index.jsonl", "w") as index:
    def write(writer, name, value, **facts):
        path = f"{folder}/{next(files)}"
        try:
            writer(value, path)
        except Exception:  # the library refuses these names
            return
        print(json.dumps({"path": path, "writer": name, **facts}), file=index)

    for seed, (scheme, names) in itertools.product(range(rounds), SCHEMES.items()):
        r = random.Random(f"{seed} {scheme}")
        n = r.randint(5, 12)
        shape = nx.gnp_random_graph(n, r.choice([0.1, 0.3, 0.6]), seed=r.randrange(10**9))
        shape.add_edges_from((v, r.randrange(v)) for v in range(1, n))  # an edge list cannot hold an isolated vertex
        g = nx.relabel_nodes(shape, dict(enumerate(names(r, n))))
        facts = {"scheme": scheme, "names": [str(v) for v in g], "edges": list(shape.edges)}
        for name, writer in WRITERS.items():
            write(writer, name, g, **facts)
        for name, writer in BY_PLACE.items() if scheme == "plain numbers" else []:
            write(writer, name, g, by_place=True, **facts)
        coloring = nx.greedy_color(g)
        for name, writer in COLORINGS.items():
            write(writer, "coloring " + name, coloring, coloring=[coloring[v] for v in g], **facts)
