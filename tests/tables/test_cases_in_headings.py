"""Load cases that are named over columns or by sheets, and cases that the basis calls combinations."""

import pytest

from ifc_io.tables.readers import read_borehole_files, read_load_files
from schemas.errors import InputError
from tests.tables.files import basis, text, workbook

ALL_STANDARD = '[[loads.cases]]\nname = "*"\nkind = "characteristic"'
CASES = [("dead", 760, 0), ("live", 200, 0)]
SHEETS = {"恒载": [["柱号", "N"], ["KZ1", 760]], "活载": [["柱号", "N"], ["KZ1", 200]]}


def read(*files, toml=""):
    loads, notices = read_load_files([text(each) if isinstance(each, str) else each for each in files], basis(toml))
    return [(each.kind, round(each.N), round(each.My)) for each in loads], {e.code for e in notices if e.blocking}


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("柱号,恒载N(kN),活载N(kN)\nKZ1,760,200", CASES),
        ("柱号,恒载标准值,活载标准值\nKZ1,760,200", CASES),
        ("Column,DL (t),LL (kN)\nKZ1,77.5,200", CASES),
        ("element,Dead N,Dead My,Live N,Live My\nKZ1,760,9,200,4", [("dead", 760, 9), ("live", 200, 4)]),
        (
            "柱号,标准组合,,基本组合,\n,N(kN),My(kN·m),N(kN),My(kN·m)\nKZ1,960,20,1300,27",
            [("characteristic", 960, 20), ("basic", 1300, 27)],
        ),
    ],
)
def test_cases_side_by_side(table, expected):
    assert read(table) == (expected, set())


@pytest.mark.parametrize("other", ["设备", "Lx", "Qx", "My", "恒载设计值"])
def test_another_column_of_figures_beside_cases_is_not_dropped(other):
    with pytest.raises(InputError):
        read(f"柱号,恒载,活载,{other}\nKZ1,760,200,50")


def test_the_remedies_for_such_a_column():
    assert read("柱号,恒载,活载,设备\nKZ1,760,200,50", toml="loads.ignore_columns = ['设备']")[0] == CASES
    assert read("柱号,恒载,活载,恒载2\nKZ1,760,200,50")[0] == [*CASES, ("dead", 50, 0)]
    assert read("element,Dead,Live,Dead 2\nKZ1,760,200,50")[0] == [*CASES, ("dead", 50, 0)]


def test_sheets_and_files_named_after_their_cases():
    files = text("柱号,N\nKZ1,760", "恒载.csv"), text("柱号,N\nKZ1,200", "活载.csv")
    assert read(workbook(SHEETS)) == read(*files) == (CASES, set())


def test_one_kind_for_all_never_parts_the_cases():
    loads, _ = read_load_files([workbook(SHEETS)], basis(ALL_STANDARD))
    assert len({each.combination for each in loads}) == 1
    assert read("柱号,恒载,活载\nKZ1,760,200", toml=ALL_STANDARD)[1] == {"load-case-apart"}


@pytest.mark.parametrize(
    ("heading", "name", "N", "supports", "bars"),
    [
        ("工况", "工况2", 200, 4, True),
        ("Load", "WIND-X1A", 0, 4, True),
        ("工况", "工况2", 500, 4, False),
        ("工况", "工况2", 200, 3, False),
        ("组合", "工况2", 200, 4, False),
        ("Load", "gLCB2", 200, 4, False),
    ],
)
def test_a_combination_without_the_structure_s_weight(heading, name, N, supports, bars):
    rows = "".join(f"KZ{at},工况1,760\nKZ{at},{name},{N}\n" for at in range(supports))
    assert read(f"柱号,{heading},N\n{rows}", toml=ALL_STANDARD)[1] == ({"load-case-apart"} if bars else set())


def test_the_rows_that_etabs_adds_are_no_loads():
    rows = 'BASE,1,DEAD,760\nBASE,1,LIVE,200\nBASE,1,~LLRF,200\nSummation,"0, 0, Base",DEAD,760'
    assert read(f"Story,Point,Load,FZ\n{rows}") == (CASES, set())


def test_a_design_combination_of_etabs_is_offered_as_basic():
    with pytest.raises(InputError, match='name = "DCon1"\nkind = "basic"'):
        read("Label,Output Case,Case Type,FZ\n1,DCon1,Combination,1300")


def test_logs_side_by_side_under_names_that_are_not_merged():
    collars = text("孔号,X,Y,孔口标高\nZK1,0,0,4\nZK2,9,0,4", "a.csv")
    logs = text("ZK1,,ZK2,\n层号,层底深度,层号,层底深度\n1,1,1,2\n2,25,2,20")
    holes, _ = read_borehole_files([collars, logs], basis())
    assert [(hole.id, [each.bottom for each in hole.strata]) for hole in holes] == [
        ("ZK1", [3, -21]),
        ("ZK2", [2, -16]),
    ]


@pytest.mark.parametrize(("N", "bars"), [(200, True), (360, True), (400, False), (760, False)])
def test_a_case_of_the_user_s_own_naming_beside_the_dead_load(N, bars):
    table = "Node,Load,FZ (kN)\n" + "".join(f"{at},Self Weight,400\n{at},Finish,{N}\n" for at in range(4))
    with pytest.raises(InputError, match='name = "Finish"\nkind = "' + ("dead" if bars else "characteristic")):
        read(table)
    assert bool(read(table, toml=ALL_STANDARD.replace("*", "Finish"))[1]) == bars


@pytest.mark.parametrize("heading", ["柱号,恒载,活载", "柱号,恒载,活载\n,N(kN),N(kN)"])
def test_the_remedy_for_cases_that_point_upward_reverses_them_all(heading):
    table = text(f"{heading}\nKZ1,-760,-200")
    assert any('loads.columns.N = "-N"' in each.message for each in read_load_files([table], basis())[1])
    assert read(table, toml='loads.columns.N = "-N"') == (CASES, set())


def test_another_sheet_beside_cases_is_named_as_unused():
    book = workbook({"a": [["柱号", "恒载", "活载"], ["KZ1", 760, 200]], "b": [["柱号", "设备重"], ["KZ1", 90]]})
    assert "sheet-unused" in {each.code for each in read_load_files([book], basis())[1]}


def test_a_case_in_a_file_of_its_own_is_weighed_against_the_dead_load_too():
    def table(name, N, more="", cell=""):
        return text(f"Node,Load,FZ (kN){more}\n" + "".join(f"{at},{name},{N}{cell}\n" for at in range(4)), f"{N}.csv")

    toml = ALL_STANDARD.replace("*", "Office")
    assert read(table("DL", 760), table("Office", 200), toml=toml)[1] == {"load-case-apart"}
    assert not read(table("DL", 760), table("Office", 200, ",kind", ",characteristic"), toml=toml)[1]
