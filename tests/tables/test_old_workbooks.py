"""The binary .xls format. `per_cent.xls` was written with xlwt; its first sheet is hidden, and its second starts at B2."""

from pathlib import Path

import pytest

from ifc_io.files import File
from ifc_io.tables.sheets import read_sheets
from ifc_io.tables.soils import read_soils
from schemas.errors import InputError
from tests.tables.files import basis

BOOK = File("book.xls", Path(__file__).with_name("per_cent.xls").read_bytes())


def test_a_cell_shown_in_per_cent_is_read_as_shown():
    """Stored, with their formats: 0.015 0.0%, 0.4 0.0"%", 0.012 0.00%, 0.7 General, 0.95 0%, 1 0%."""
    values = [row[3] for _, row in read_sheets(BOOK, basis())[0].rows()]
    assert values == ["value", "1.5%", "0.4", "1.2%", "0.7", "95%", "100%"]


def test_an_error_is_not_taken_for_an_empty_cell():
    with pytest.raises(InputError, match="Faulty, row 2.*a formula that gives an error"):
        read_soils(BOOK, basis())


def test_a_file_that_is_cut_off_is_refused_and_prints_nothing(capfd):
    with pytest.raises(InputError, match="cannot be opened"):
        read_sheets(File("book.xls", BOOK.data[:2000]), basis())
    assert capfd.readouterr().out == ""
