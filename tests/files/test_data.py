"""Data files as people and their programs write them."""

import pytest
from helpers import SHEETS
from openpyxl import Workbook

from tracer import InputError
from tracer.files.data.tables import DataFile

ITEMS = {"price": [20, 12.5, 18], "kilos": [6, 3, 5]}
WITH_LIMIT = ITEMS | {"capacity": 12}
MATRIX = [[0, 7, 3], [7, 0, 14], [3, 14, 0]]


def read(text, *names):
    file = DataFile(text if isinstance(text, bytes) else text.encode(), names)
    return {name: file.whole(name) if (found := file.named(name)) is None else found for name in names}, file.unused()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Item,Price ($),Kilos\n1,20,6\n2,12.5,3\n3,18,5\nTotal,50.5,14\n", ITEMS),
        ("Camping\n\nItem;PRICE [€];kilos\nTent;20,00 €;6\n\nStove;12,50 €;3\nRope;18,00 €;5\n", ITEMS),
        ("Item,A,B,C,Total\nPrice,20,12.5,18,50.5\nKilos,6,3,5,14\n\nCapacity,12,kg\n", WITH_LIMIT),
        ("Item     1     2    3\nPrice   20  12.5   18\nKilos    6     3    5\nCapacity = 12\n", WITH_LIMIT),
        (
            "| **Price** | Kilos |\n|-|-|\n| 20 | 6 kg |\n| 12.5 | 3 kg |\n| 18 | 5 kg |\n\n**Capacity:** 12 kg",
            WITH_LIMIT,
        ),
        ('"item" "price" "kilos"\n"1" "Big tent" 20 6\n"2" "Stove" 12.5 3\n"3" "Rope" 18 5\n', ITEMS),
        ("price = [20, 12.5, 18]\nkilos <- c(6, 3, 5)\ncapacity: 12\n", WITH_LIMIT),
        ("Item,Price\nA,20\nB,12.5\nC,18\nCapacity,12\n", {"price": [20, 12.5, 18], "capacity": 12}),
        ("# items\nprice = [20, 12.5,\n    18]\nkilos = [6, 3, 5]  # kg\ncapacity = 12  # kg\n", WITH_LIMIT),
        (" [1] 20.0 12.5\n [3] 18.0\n", {"price": [20, 12.5, 18]}),
        ("Item\tPeso\tCusto\nA\t5 kg\tR$ 27,90\nB\t0,5 kg\tR$ 8,49\n", {"peso": [5, 0.5], "custo": [27.9, 8.49]}),
        ("Plan,Gain\nA,$210\nB,-$15\n\nBudget : 25 000 €\n", {"gain": [210, -15], "budget": 25000}),
        ("Ding;Gewicht in kg\nZelt;3,5\nKocher;0,75\n", {"gewicht": [3.5, 0.75]}),
        ("```csv\nItem,Price,Kilos\nA,20,6\nB,12.5,3\nC,18,5\n```\n", ITEMS),
        ("Price\n20\n12,5\n18\n", {"price": [20, 12.5, 18]}),
        ("20, 12.5, 18\n", {"price": [20, 12.5, 18]}),
        ('Plan,Cost\nA,"$141,000"\nB,"$8,300"\n', {"cost": [141000, 8300]}),
        ('Plan,Cost\nA,"3,100"\nB,950\n', {"cost": [3100, 950]}),
        ('Item,Preço (R$)\nA,"R$ 3.500,00"\nB,"R$ 79,90"\n', {"preco": [3500, 79.9]}),
    ],
)
def test_lists(text, expected):
    assert read(text, *expected) == (expected, [])


@pytest.mark.parametrize(
    "text",
    [
        "0,7,3\n7,0,14\n3,14,0\n",
        "km;Ayr;Bath;Cork\nAyr;0;7;3\nBath;7;0;14\nCork;3;14;0\n",
        ",0,1,2\n0,0,7,3\n1,7,0,14\n2,3,14,0\n",
        "# distances of 3 towns, seed 42\n0.0e+00 7.0e+00 3.0e+00\n7.0e+00 0.0e+00 1.4e+01\n3.0e+00 1.4e+01 0.0e+00\n",
        "A =\n\n     0     7     3\n     7     0    14\n     3    14     0\n",
        "> m\n     [,1] [,2] [,3]\n[1,]    0    7    3\n[2,]    7    0   14\n[3,]    3   14    0\n",
        '"A" "B" "C"\n"1" 0 7 3\n"2" 7 0 14\n"3" 3 14 0\n',
        "[[ 0  7  3]\n [ 7  0 14]\n [ 3 14  0]]\n",
        "array([[ 0.,  7.,  3.],\n       [ 7.,  0., 14.],\n       [ 3., 14.,  0.]])\n",
        "m = [0 7 3\n     7 0 14\n     3 14 0];\n",
        "Who,Cut,Weld,Paint,Total\nAmara,0,7,3,10\nJun,7,0,14,21\nPriya,3,14,0,17\n",
        "m = [0 7 3; 7 0 14; 3 14 0];\n",
        "m = np.array([[0, 7, 3], [7, 0, 14], [3, 14, 0]])\n",
    ],
)
def test_matrices(text):
    assert read(text, "m") == ({"m": MATRIX}, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Item,Price,Kilos\nA,20,6\nB,,3\n", "line 3 has nothing in column Price"),
        ("Item,Price,Kilos\nA,20,6\nB,12,5,3\n", "line 3 has 4 cells under 3 headings"),
        ("Item,Price\nA,6 kg\nB,500 g\n", "line 2 has '6 kg'"),
        ("Item,Price\nA,4\nB,3O\n", "line 3 has '3O'"),
        ('Item,Price\nA,"1,200"\nB,"3,455"\n', "two ways"),
        ("Item;Price\nA;1.200\nB;950\n", "two ways"),
        ("Price,Price\n1,2\n3,4\n", "more than one heading"),
        ("Item,Value,Kilos\nA,20,6\nB,12,3\nC,18,5\n", "no heading or worksheet is called price"),
        ("".join(f"price,k{row}\n" for row in range(99)), "too many lines"),
    ],
    ids=lambda each: each[:30],
)
def test_a_doubtful_file_is_refused_with_its_place(text, words):
    with pytest.raises(InputError, match=words):
        read(text, "price")


def test_named_columns_are_a_matrix_where_a_formula_indexes_it(cli, tmp_path):
    (tmp_path / "cover.csv").write_text("Station,North,South\nA,1,0\nB,1,1\nC,0,1\n")
    problem = 'fitness = "sum(m[2]) + m[3, 1] + 0x"\nvariables = { x = { bits = 2 } }\ndata = { m = "cover.csv" }'
    (tmp_path / "s.toml").write_text(f"[problem]\n{problem}\n", "utf-8")
    assert cli("run", "s.toml", "--json").json["best"]["fitness"] == 2


def test_figures_that_are_not_taken_are_named():
    text = "No,Price,Volume\n1,20,4\n2,12,9\nTotal station,7,1\n"
    assert read(text, "price") == ({"price": [20, 12]}, ["column 'Volume'", "line 4"])


def test_a_scenario_takes_its_data_from_a_workbook_and_its_trace_stands_alone(cli, tmp_path):
    book = Workbook()
    for row in [["Item", "Price", "Kilos"], *zip("ABCDEF", [9, 7, 6, 5, 4, 2], [8, 5, 4, 4, 2, 1], strict=True)]:
        book.active.append(list(row))
    book.create_sheet("Old").append([1.5, 2])
    book.save(tmp_path / "items.xlsx")
    from_file = ["knapsack", "--set", f"problem.data={tmp_path / 'items.xlsx'}"]
    result = cli("run", *from_file, "--json", "-o", "t.jsonl")
    assert result.json == cli("run", "knapsack", "--json").json and "worksheet 'Old' are not used" in result.err
    assert "inputs" in cli("export", *from_file, "-o", "items.xlsx", "--force").err
    (tmp_path / "items.xlsx").unlink()
    assert cli("show", "t.jsonl").out == cli("show", "knapsack").out


def test_text_that_starts_like_a_zip_is_still_text():
    assert DataFile(b"PK = [1, 2, 3]\nprice = [4, 5, 6]").named("price") == [4, 5, 6]


@pytest.mark.parametrize(("suffix", "named"), [("docx", "a Word document"), ("ods", "an OpenDocument file")])
def test_another_kind_of_office_file_is_named(suffix, named):
    with pytest.raises(InputError, match=named):
        DataFile((SHEETS / f"one-slip.{suffix}").read_bytes())
