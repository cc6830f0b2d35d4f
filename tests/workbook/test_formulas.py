"""Formulas as people type them in a cell."""

import pytest

from tests.workbook.books import assert_findings


@pytest.mark.parametrize("text", ["max(0,5, 2*x)", "min(x, 0,5*x)", "min(90,0,5*x)"])
def test_a_decimal_comma_is_not_taken_for_one_more_value(book, text):
    assert_findings(book.set({"Curves!B2": text}).faults(), {"Curves!B2": "is ambiguous"})


@pytest.mark.parametrize(
    "text", ["max(0,2*x)", "max(0,2*x,x)", "max(x, 0.5,2*x)", "max(0,2*x,0.3)", "max（0，2＊x）"]
)
def test_commas_that_only_set_values_apart(book, text):
    assert book.set({"Curves!B2": text}).read().zones[0].threats[0].size(3.0) == 6
