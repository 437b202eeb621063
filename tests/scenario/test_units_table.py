"""Files of generating units, as books, papers and spreadsheets lay them out."""

import pytest
from openpyxl import Workbook

from tracer.errors import InputError
from tracer.model.scenario import MAX_UNITS
from tracer.scenario.units_table.reading import read_units

COST = "a + b*P + c*P^2"
HEAD = "unit,a,b,c,Pmin,Pmax\n"
BODY = "1,561,7.92,0.001562,150,600\n2,310,7.85,0.00194,100,400\n3,78,7.97,0.00482,50,200\n"
PLAIN = HEAD + BODY
MAGNIFIED = BODY.replace("0.001562", "1.562").replace("0.00194", "1.94").replace("0.00482", "4.82")
ONE, TWO, THREE = BODY.splitlines(keepends=True)
UNITS = [
    {"unit": "1", "a": 561.0, "b": 7.92, "c": 0.001562, "Pmin": 150.0, "Pmax": 600.0},
    {"unit": "2", "a": 310.0, "b": 7.85, "c": 0.00194, "Pmin": 100.0, "Pmax": 400.0},
    {"unit": "3", "a": 78.0, "b": 7.97, "c": 0.00482, "Pmin": 50.0, "Pmax": 200.0},
]
TURNED = "unit,1,2,3\na,561,310,78\nb,7.92,7.85,7.97\nc,0.001562,0.00194,0.00482\nPmin,150,100,50\nPmax,600,400,200\n"
COSTS = "unit,a,b,c\n1,561,7.92,0.001562\n2,310,7.85,0.00194\n3,78,7.97,0.00482\n"
LIMITS = "unit,Pmin,Pmax\n1,150,600\n2,100,400\n3,50,200\n"


@pytest.fixture
def read(tmp_path):
    def from_text(text, formula=COST, worksheet=None):
        (tmp_path / "units.csv").write_text(text, encoding="utf-8")
        return read_units(tmp_path / "units.csv", formula, worksheet)

    return from_text


@pytest.fixture
def read_book(tmp_path):
    def from_sheets(sheets, worksheet=None, merged=(), hidden=()):
        book = Workbook()
        book.remove(book.active)
        for title, text in sheets.items():
            sheet = book.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for line in text.splitlines():
                sheet.append([float(c) if c.replace(".", "").isdigit() else c or None for c in line.split(",")])
        for cells in merged:
            book.worksheets[0].merge_cells(cells)
        book.save(tmp_path / "units.xlsx")
        return read_units(tmp_path / "units.xlsx", COST, worksheet)

    return from_sheets


def with_columns(headings, *cells):
    lines = zip(PLAIN.splitlines(), [headings, *cells, *cells[-1:] * 2], strict=False)
    return "".join(f"{line},{more}\n" for line, more in lines)


def mentions(text, *words):
    return all(word in str(text) for word in words)


def test_a_plain_table_keeps_its_order_and_needs_no_warning(read):
    rows, unused = read(PLAIN)
    assert [list(row.items()) for row in rows] == [list(row.items()) for row in UNITS] and not unused


@pytest.mark.parametrize(
    "headings",
    [
        "Unit,a_i,b_i,c_i,Pimin,Pimax",
        "No.,ai ($/h),bi ($/MWh),ci ($/MW²h),P_i^min,P_i^max",
        "#,A,B,C,Min MW,Max MW",
        "Gen,aᵢ,bᵢ,cᵢ,Pᵢᵐⁱⁿ,Pᵢᵐᵃˣ",
        "unit,a $/h,b $/MWh,c $/MW2h,Pmin MW,Pmax in MW",
        "unit,**a**,*b*,`c`,P<sub>min</sub>,P<sup>max</sup>",
        r"unit,$a_i$,$b_{i}$,$c_i$ (\$/MW$^2$h),$P_i^{\min}$,$P_{i}^{\text{max}}$",
        "unit,Fixed cost a ($/h),Linear coefficient (b),c,Lower limit (MW),Maximum output",
        "unit,a,b,c,P (min),P (max)",
        "unit,a,b,c,Pmín (MW),Potencia máxima",
        "# unit,a,b,c,PGi min,Pmax_i",
        "Unit,Cost coefficients,,,Pmin,Pmax\n,a,b,c,,",
        ",Cost coefficients,,,Limits (MW),\nUnit,a,b,c,min,max",
        "Unit,Cost,,,Output,\n,a,b,c,Lower,Upper\n,$/h,$/MWh,$/MW²h,MW,MW",
        "unit,a,b,c,Pmin,Pmax\n,($/h),($/MWh),($/MW^2h),(MW),(MW)",
        "unit,a,b,c,Pmin,Pmax\n(1),(2),(3),(4),(5),(6)",
        "unit,a,b,c,P,P\n,,,,min,max",
        "unit,a,b,c,Limits (MW),",
        "unit,a,b,c ($/MW**2),Pmin (MW at 25% load),Pmax (net of losses)",
        "unit,a (10^6 Btu/h),b (10^6 Btu/MWh),c,Pmin,Pmax",
    ],
)
def test_headings_as_books_write_them(read, headings):
    assert read(f"{headings}\n{BODY}") == (UNITS, [])


@pytest.mark.parametrize(
    ("names", "formula"), [("α,β,γ", "alpha + beta*P + gamma*P^2"), ("alpha,β_i,γi", "α + βP + γP²")]
)
def test_greek_letters_match_their_names(read, names, formula):
    assert list(read(PLAIN.replace("a,b,c", names), formula).rows[0].values()) == list(UNITS[0].values())


@pytest.mark.parametrize(
    "heading",
    [
        *("c (x10^-3)", "c (×10⁻³)", "c ×10^-3", "c (e-3)", "c [1e-3]", "c (10^-3 $/MW²h)", "c (x 0.001)", "c x10-3"),
        *("c ($/MW²h) × 10^(-3)", r"$c_i$ ($\times 10^{-3}$)", "c/10^-3", "c*1e-3", "c (.001)", "c_e-3", "cx10^-3"),
        *("c*1000", "10^3 c", "c × 10³", "1000c", "c x 1e3", "10³·c ($/MW²h)"),
    ],
)
def test_a_scale_in_a_heading_is_applied_exactly(read, heading):
    assert read(f"unit,a,b,{heading},Pmin,Pmax\n{MAGNIFIED}").rows == UNITS


@pytest.mark.parametrize("under", [",,,×10^-3,,", ",,,1e-3,,", ",$/h,$/MWh,10^-3 $/MW²h,MW,MW"])
def test_a_scale_under_a_heading_is_applied(read, under):
    assert read(f"{HEAD}{under}\n{MAGNIFIED}").rows == UNITS


@pytest.mark.parametrize(
    "names",
    [
        "a,b,c (×10^3)",
        "a,b,c (x1000)",
        "a,b,c/1000",
        "a,b,10^-3 c",
        "a,b,c (x5)",
        "a,b,c x10",
        "a,b,c (‰)",
        "a,b,c (×103)",
        "a × 10^3,b,c",
    ],
)
def test_a_scale_that_can_be_read_two_ways_is_refused(read, names):
    with pytest.raises(InputError, match=r"line 1: .* two ways.*×10\^-3"):
        read(PLAIN.replace("a,b,c", names))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace("b,c,Pmin", "b ($/MWh),c,Pmin (kW)"), ["line 1", "'Pmin (kW)' is in kW", "is in MW"]),
        (PLAIN.replace("b,c,Pmin", "b ($/MWh),c,Pmin [p.u.]"), ["per unit", "MW"]),
        (PLAIN.replace("Pmin,Pmax", "Pmin_MW,Pmax_GW"), ["MW", "GW"]),
        (PLAIN.replace(",a,b,", ",a (k$/h),b ($/MWh),"), ["k$", "one unit of money"]),
        ("All limits in kW\n" + PLAIN.replace(",b,", ",b ($/MWh),"), ["All limits in kW", "MW"]),
        (PLAIN.replace("600", "600 kW"), ["line 2", "kW"]),
        (PLAIN.replace("150", "25%"), ["line 2", "MW"]),
        (PLAIN.replace("600", "2x100"), ["line 2", "not a number"]),
        (HEAD + MAGNIFIED + "\nNote: multiply c by 10^-3\n", ["line 6", "scale"]),
        (HEAD + "Scale,1,1,0.001,1,1\n" + MAGNIFIED, ["line 2", "scale"]),
        (PLAIN.replace("7.85", ""), ["line 3", "unit 2", "column b"]),
        (PLAIN.replace("7.85,", ""), ["line 3", "5 cells under 6"]),
        (PLAIN.replace("7.85", "7,85"), ["line 3", "7 cells under 6"]),
        (PLAIN.replace("100,400", "500,400"), ["line 3", "Pmin 500", "Pmax 400"]),
        (PLAIN + "4,tbd,tbd,tbd,tbd,tbd\n", ["line 5", "'tbd'"]),
        (PLAIN + "4;78;7.97;0.004;50;200\n", ["line 5", "one cell"]),
        (TURNED.replace("600,", ""), ["line 6", "Pmax has fewer figures"]),
        ("Unit Pmin Pmax a b c\nA 1 6 5 7 1\nB 4 3 7 1\nC 1 4 3 7 1\n", ["line 3", "column c"]),
        (PLAIN + "\nunit,Pmax,P0,UR\n1,500,300,50\n", ["line 7", "second Pmax"]),
        (with_columns("b", "1"), ["two columns are called b"]),
        (with_columns("P0,UR", "200,50", ",50"), ["line 3", "no P0"]),
        (with_columns("UR,DR", "50,60").replace("310,", ""), ["line 3", "7 cells under 8"]),
        (with_columns("P0,DR", "200,-50"), ["line 2", "below 0"]),
        (with_columns("zones", "240-210"), ["line 2", "240 to 210"]),
        (with_columns("zones", "210-240-260"), ["line 2", "zones"]),
        (with_columns("Zone low,Zone high", "210,"), ["line 2", "one end"]),
        (PLAIN.replace("a,b,c", "α,β,γ"), ["unknown name 'a'", "α, β, γ"]),
        ("unit,IC0,IC slope\n1,16,0.02\n", ["incremental_cost"]),
        ("unit,dF/dP\n1,0.02P + 16\n", ["incremental_cost"]),
        (BODY, ["no row of headings", "a, b and c"]),
        (HEAD, ["no row of headings"]),
        ("", ["no row of headings"]),
        (f"Case 1\n{PLAIN}\nCase 2\n{PLAIN}", ["line 2 ('Case 1')", "line 8 ('Case 2')", 'worksheet = "..."']),
        (f"{PLAIN}\n{TURNED}", ["two tables", "line 1", "line 6"]),
        (f"{PLAIN}Case 2\n{BODY}", ["line 6", "begin again"]),
        ("".join(f"{line},,{line}\n" for line in PLAIN.split()), ["two tables", "side by side"]),
        (f"{COSTS}\n{LIMITS}4,10,20\n", ["line 10", "unit 4"]),
        (PLAIN + "\n0.0017,0.0012,0.0007,0.1,0.2,0.3\n", ["line 6", "[dispatch.loss]"]),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(read, text, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert mentions(refusal.value, *words)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("unit,a ($/h),b ($/kWh),c ($/kW²h),Pmin (kW),Pmax (kW)\n" + BODY, "kW"),
        (PLAIN.replace("Pmin", "Pmin [p.u.]"), "per unit"),
        (PLAIN.replace("Pmax", "Pmax_GW"), "GW"),
        (PLAIN.replace(",b,", ",b ($/kWh),"), "kW"),
        (HEAD + ",,,,kW,kW\n" + BODY, "kW"),
        (",,,,Limits (GW),\n" + PLAIN, "GW"),
        ("All limits in kW\n" + PLAIN, "kW"),
    ],
)
def test_another_unit_of_power_is_read_as_written(read, text, unit):
    rows, unused = read(text)
    assert rows == UNITS and mentions(unused[0], f"demand and the cost must be in {unit} too", "say MW")


def test_a_word_that_begins_with_w_is_no_watt(read):
    assert len(read(PLAIN + "Source: Wood and Wollenberg (W. & W.)\n").unused) == 1


@pytest.mark.parametrize("term", ["c*P^2/1000", "0.001*c*P^2", "(c*1e-3)*P^2", "cP^2*10^-3"])
def test_a_scale_that_the_formula_applies_is_not_applied_twice(read, term):
    rows, unused = read(f"unit,a,b,c (x10^-3),Pmin,Pmax\n{MAGNIFIED}", f"a + b*P + {term}")
    assert rows[0]["c"] == 1.562 and mentions(unused, "read as written")


def test_a_factor_of_the_whole_cost_is_no_scale_of_one_column(read):
    assert read(f"unit,a,b,c (x10^-3),Pmin,Pmax\n{MAGNIFIED}", f"({COST})/1000").rows == UNITS


def test_a_formula_may_convert_between_units_of_power(read):
    assert read("unit,a,b ($/kWh),c,Pmin (MW),Pmax (MW)\n" + BODY, "a + 1000*b*P + c*P^2").rows == UNITS


def test_names_under_an_unknown_heading_are_pointed_out(read):
    rows, unused = read("Kraftwerk,a,b,c,Pmin,Pmax\n" + "".join(f"Block {line}" for line in (ONE, TWO, THREE)))
    assert rows == UNITS and mentions(unused, "Kraftwerk is not used", "write unit above them")


def test_a_row_of_headings_that_suffices_alone_keeps_its_units_numbered(read):
    named = BODY.replace("3,78", "East,78")
    rows, unused = read("Unit,Cost,,,Limits,\n,a,b,c,Pmin,Pmax\n" + named)
    assert rows == UNITS and mentions(unused, "numbered from 1", "write unit above them")
    assert read("Unit,Cost,,,Pmin,Pmax\n,a,b,c,,\n" + named).rows[2]["unit"] == "East"


@pytest.mark.parametrize("text", [f"{HEAD}Coal\n{BODY}Gas\n{BODY}", f"Plant A\n{PLAIN}\nPlant B\n{PLAIN}"])
def test_each_plant_or_fuel_may_number_its_units_from_one(read, text):
    rows, unused = read(text)
    assert rows == UNITS * 2 and mentions(unused, "more than one unit is called 1, 2 and 3")


def test_valve_points_need_their_columns(read):
    formula = COST + " + abs(e*sin(f*(Pmin - P)))"
    with pytest.raises(InputError, match="column e is missing"):
        read(with_columns("f", "0.04"), formula)
    with pytest.raises(InputError, match="nothing in column Pmin"):
        read(with_columns("e,f", "300,0.04").replace("150", ""), formula)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN + "Average,316.3,7.91,0.00277,100,400\n", ["line 5", "Average"]),
        (PLAIN + "**Total**,,,,300,1200\nMean value,316,8,0.003,100,400\n", ["lines 5", "6 ('Mean value')"]),
        (PLAIN + "Min,78,7.85,0.001562,50,200\nMax,561,7.97,0.00482,150,600\n", ["'Min'", "'Max'"]),
        (PLAIN + "Total thermal,949,23.74,0.008322,300,1200\n", ["Total thermal"]),
        (PLAIN + ",949,23.74,0.008322,300,1200\n", ["line 5"]),
        (PLAIN + "Yhteensä,949,23.74,0.008322,300,1200\n", ["Yhteensä"]),
        (PLAIN + "Range,483,0.12,0.003258,100,400\n", ["Range"]),
        (PLAIN.replace("Pmax", "Pmax summer"), ["'Pmax summer' is read as Pmax"]),
        (PLAIN + ",,,,300,1200\n", ["line 5"]),
        (PLAIN + "Demand,850\n", ["line 5", "Demand"]),
        (f"Table 3, unit data\n\n{PLAIN}\nSource: Wood, 2nd edition, 1996\n", ["1 ('Table 3", "8 ('Source"]),
        (PLAIN + "Note: a in $/h, b in $/MWh, c in $/MW2h\n", ["line 5"]),
        (f"{HEAD}Coal\n{ONE}{TWO}\nOil\n{THREE}", ["Coal", "Oil"]),
        (PLAIN + "# 4,1,1,1,1,2\n", ["line 5"]),
        (f"{HEAD}{ONE}{TWO}\nTable 1 (continued)\n{HEAD}{THREE}", ["line 6", "one table"]),
        (f"{HEAD}{ONE}{HEAD}{TWO}{THREE}", ["line 3", "one table"]),
        (PLAIN + "\nHour,Demand\n1,850\n2,900\n", ["lines 6 to 8", "Hour"]),
        (PLAIN + "\nB matrix (×10^-4)\n1,2,3,4,5,6\n", ["lines 6 to 7", "[dispatch.loss]"]),
        (with_columns("B", "0.0002"), ["column B ", "[dispatch.loss]"]),
        (with_columns("e,f", "300,0.04"), ["e and f", 'encoding = "outputs"']),
        (with_columns("P0", "200"), ["column P0", "UR or DR"]),
        (with_columns("UR,DR", "50,50"), ["UR and DR are not used", "add P0"]),
        (with_columns("P0,DR", "200,yes"), ["P0 is not used", "DR is not used"]),
        (with_columns("zones", "North"), ["zones is not used"]),
        (with_columns("POZ", "2"), ["POZ is not used"]),
        (PLAIN.replace(",a,", ",a (k$/h),"), ["k$", "as written"]),
        (f"{HEAD}{ONE}High demand units\n{TWO}{THREE}", ["High demand units"]),
        ("Plant of 3 x 100 MW\nLoad is divided among them by lambda\nFuel per 10^6 Btu\n" + PLAIN, ["Plant of"]),
        (with_columns("Ramp up,Ramp down", "50,50"), ["Ramp up and Ramp down", "P0"]),
        (with_columns("Zone,Min up time,Qmax", "North,3,80"), ["Zone, Min up time and Qmax"]),
        (with_columns(",Demand", ",850", ","), ["Demand"]),
        (",Cost,,,,,Emission,,\n" + with_columns("a,b,c", "1,2,3"), ["Emission a"]),
        (",,,,P,,Q,\n" + with_columns("min,max", "-5,5").replace("Pm", "m"), ["min", "max"]),
        (PLAIN.replace("Pmax", "Capacity"), ["'Capacity' is read as Pmax"]),
        (with_columns("Sperrbereich", "210-240"), ["Sperrbereich holds ranges", "zones"]),
        (TURNED + "Bus,1,4,7\n", ["row Bus"]),
    ],
)
def test_what_is_not_used_is_named(read, text, words):
    rows, unused = read(text)
    assert rows == UNITS and mentions(" ".join(unused), *words)


@pytest.mark.parametrize(
    "name",
    [
        "Sum Creek",
        "Total Energies 2",
        "Mean River",
        "Max Lake",
        "Base",
        "Source 1",
        "Maxwell",
        "Loadstone",
        "#3",
        "X",
        "Soma 1",
    ],
)
def test_a_unit_may_be_named_like_a_summary(read, name):
    assert read(PLAIN.replace("\n3,", f"\n{name},")).rows[2] == UNITS[2] | {"unit": name}


def test_a_name_of_two_words_among_single_spaces(read):
    assert read(PLAIN.replace(",", " ").replace("\n3", "\nSum Creek")).rows[2] == UNITS[2] | {"unit": "Sum Creek"}


def test_a_wholly_empty_limit_is_named(read):
    rows, unused = read(HEAD + "1,561,7.92,0.001562,150,\n2,310,7.85,0.00194,100,\n")
    assert "Pmax" not in rows[0] and unused == ["'Pmax' is empty, so no unit has that limit."]


def test_a_row_for_several_units_is_named(read):
    assert mentions(read(PLAIN.replace("\n3,", "\n3-5,")).unused, "3-5 counts as one unit")


def test_a_coefficient_may_be_named_like_a_scale(read):
    assert read("unit,x1,x10 ($/MWh)\n1,2,3\n", "x1 + x10*P") == ([{"unit": "1", "x1": 2, "x10": 3}], [])


def test_units_may_be_named_like_coefficients(read):
    text = PLAIN.replace("\n1,", "\na,").replace("\n2,", "\nb,").replace("\n3,", "\nc,")
    assert read(text).rows == [unit | {"unit": name} for unit, name in zip(UNITS, "abc", strict=True)]


@pytest.mark.parametrize(
    "text",
    [
        TURNED,
        TURNED.replace("unit", "Parameter"),
        TURNED.replace("unit", ""),
        TURNED.split("\n", 1)[1],
        TURNED.replace("c,0.001562,0.00194,0.00482", "c (×10⁻³),1.562,1.94,4.82"),
        ",Unit,1,2,3\na,$/h,561,310,78\nb,$/MWh,7.92,7.85,7.97\nc,10^-3,1.562,1.94,4.82\n\n"
        "Pmin,MW,150,100,50\nPmax,MW,600,400,200\n",
        f"{HEAD[:-1]},,{HEAD}{ONE[:-1]},,{THREE}{TWO}",
        f"{HEAD[:-1]},{HEAD}{ONE[:-1]},{TWO}{THREE}",
        f"{COSTS}\n{LIMITS}",
        "unit,a,b,c,Limits\n1,561,7.92,0.001562,150–600\n2,310,7.85,0.00194,[100, 400]\n"
        "3,78,7.97,0.00482,50 ≤ P ≤ 200\n",
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace("0.001562", "1.562×10^-3").replace("0.00194", "1.94 · 10⁻³").replace("600", "**600**"),
        PLAIN.replace("0.00482", r"$4.82\times10^{-3}$").replace("400", "400*").replace("7.92", "7.92 $/MWh"),
        "Unit   a      b       c         Pmin   Pmax\n       $/h    $/MWh   $/MW2h    MW     MW\n"
        "1      561    7.92    0.001562  150    600\n2      310    7.85    0.00194   100    400\n"
        "3      78     7.97    0.00482   50     200\n",
        "\\begin{tabular}{cccccc}\n\\multirow{2}{*}{Unit} & \\multicolumn{3}{c}{Cost} & "
        "\\multicolumn{2}{c}{Limits} \\\\\n"
        "\\cline{2-6} & $a_i$ (\\$/h) & $b_i$ & $c_i$ ($\\times 10^{-3}$) & "
        "$P_i^{\\min}$ & $P_i^{\\max}$ \\\\ \\hline\n"
        + MAGNIFIED.replace(",", " & ").replace("\n", " \\\\\n")
        + "\\end{tabular}\n",
    ],
)
def test_other_layouts_give_the_same_units(read, text):
    assert read(text) == (UNITS, [])


@pytest.mark.parametrize("cell", ["", "-", "—", "none", "∞", "inf"])
def test_a_unit_may_have_no_limit(read, cell):
    assert read(PLAIN.replace("400", cell)).rows[1] == {key: UNITS[1][key] for key in ("unit", "a", "b", "c", "Pmin")}


@pytest.mark.parametrize(
    "headings", ["P0,UR,DR", "Pi0,URi,DRi", "P_i^0 (MW),Up ramp (MW/h),Down ramp", "Initial output,Ramp-up rate,RD"]
)
def test_ramps(read, headings):
    assert read(with_columns(headings, "440,80,120")).rows[0] == UNITS[0] | {"P0": 440, "UR": 80, "DR": 120}


def test_ramps_and_zones_under_merged_headings(read):
    text = ",,,,,,,Ramp rate (MW/h),,Prohibited zones,\n" + with_columns("P0,Up,Down,min,max", "440,80,120,210,240")
    assert read(text).rows[0] == UNITS[0] | {"P0": 440, "UR": 80, "DR": 120, "zones": [[210, 240]]}


@pytest.mark.parametrize(
    ("headings", "cells", "none"),
    [
        ("Prohibited zones (MW)", "[210 240] [350 380]", ""),
        ("zones", "350–380; 210–240", "-"),
        ("POZ", '"[210,240], [350,380]"', "none"),
        ("zones", "[[210, 240], [350, 380]]", "[]"),
        ("zones", "210 to 240 and 350 to 380", ""),
        ("Zonas prohibidas", "210-240; 350-380", ""),
        ("zones,", "210-240,350-380", ","),
        ("Zone 1,Zone 2", "210-240,350-380", "-,-"),
        ("POZ1_min,POZ1_max,POZ2_min,POZ2_max", "210,240,350,380", "0,0,0,0"),
        ("Zone 1 low,Zone 2 low,Zone 1 high,Zone 2 high", "210,350,240,380", ",,,"),
        ("zones", "210-240\n,,,,,,350-380", ""),
    ],
)
def test_zones(read, headings, cells, none):
    zoned = UNITS[0] | {"zones": [[210, 240], [350, 380]]}
    assert read(with_columns(headings, cells, none)) == ([zoned, *UNITS[1:]], [])


def test_pasted_rows_differ_in_length_by_their_zones(read):
    text = "Unit a b c Pmin Pmax Prohibited zones\n($/h) ($/MWh) ($/MW2h) (MW) (MW)\n" + BODY.replace(",", " ")
    rows = read(text.replace("600", "600 [210 240] [350 380] [400 410]")).rows
    assert rows == [UNITS[0] | {"zones": [[210, 240], [350, 380], [400, 410]]}, *UNITS[1:]]
    with pytest.raises(InputError, match=r"line 4: unit 2 has 4 cells"):
        read(text.replace("600", "600 [210 240] [350 380] [400 410]").replace("310 7.85 ", ""))


def test_a_formula_may_spell_a_limit_as_its_table_does(read):
    assert read(PLAIN.replace("Pmin", "p_min"), COST + " + abs(sin(p_min - P))").rows == UNITS


def test_zones_may_have_a_table_of_their_own(read):
    rows = read(PLAIN + "\nunit,zones\n2,210-240\n2,350-380\n").rows
    assert rows == [UNITS[0], UNITS[1] | {"zones": [[210, 240], [350, 380]]}, UNITS[2]]


def test_worksheets_that_hold_no_units_are_named(read_book):
    rows, unused = read_book({"Load": "Hour,Demand\n1,850", "Units": PLAIN, "Old": PLAIN}, hidden=["Old"])
    assert rows == UNITS and unused == ["the worksheets 'Load' and 'Old' are not used."]


def test_one_of_two_worksheets_must_be_chosen(read_book, read):
    sheets = {"Case 1": PLAIN.replace("561", "459"), "Case 2": PLAIN}
    with pytest.raises(InputError, match=r"'Case 1' and 'Case 2'.*worksheet = \"Case 1\""):
        read_book(sheets)
    assert read_book(sheets, "case 2").rows == UNITS
    with pytest.raises(InputError, match="no worksheet is called 'Case 3'"):
        read_book(sheets, "Case 3")
    with pytest.raises(InputError, match="no workbook"):
        read(PLAIN, worksheet="Case 1")


@pytest.mark.parametrize("headings", [HEAD, ""])
@pytest.mark.parametrize("names", [("1", "2", "3"), ("G1", "G2", "G3"), ("North", "South", "East")])
def test_a_table_may_go_on_over_worksheets(read_book, names, headings):
    one, two, three = (name + line[1:] for name, line in zip(names, (ONE, TWO, THREE), strict=True))
    rows, unused = read_book({"Coal": HEAD + one, "Gas": headings + two + three})
    assert rows == [unit | {"unit": name} for unit, name in zip(UNITS, names, strict=True)]
    assert len(unused) == 1 and mentions(unused[0], "'Coal' and 'Gas' are read as one table")


def test_worksheets_keep_their_order(read_book):
    assert read_book({"A": HEAD + THREE, "B": HEAD + ONE + TWO}).rows == [UNITS[2], *UNITS[:2]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"A": HEAD + ONE + TWO, "B": HEAD + TWO + THREE},
        {"A": HEAD[5:] + ONE[2:], "B": HEAD[5:] + TWO[2:]},
        {"Case 1": f"{HEAD}North{ONE[1:]}", "Case 2": f"{HEAD}South{TWO[1:]}"},
    ],
)
def test_worksheets_that_may_be_two_cases_are_refused(read_book, sheets):
    with pytest.raises(InputError, match="each hold units"):
        read_book(sheets)


def test_costs_and_limits_may_have_a_worksheet_each(read_book):
    assert read_book({"Costs": COSTS, "Limits": LIMITS}) == (UNITS, [])


def test_a_merged_figure_belongs_to_each_unit(read_book):
    rows = read_book({"Units": PLAIN}, merged=["E2:E3"]).rows
    assert [row["Pmin"] for row in rows] == [150, 150, 50]


def test_too_many_units_are_refused(read):
    def table(count):
        return HEAD + "".join(f"{number},1,2,3,4,5\n" for number in range(count))

    assert len(read(table(MAX_UNITS)).rows) == MAX_UNITS
    for count in (MAX_UNITS + 1, 30 * MAX_UNITS):
        with pytest.raises(InputError, match="limit of 1,000 units"):
            read(table(count))
