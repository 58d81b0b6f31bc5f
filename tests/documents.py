"""Opens the Word, Typst, Excel and Markdown files of some output folders with other programs.

None may warn, and each number in a cell of the Markdown must have the same digits in every other format.
Usage: documents.py FOLDER...
"""

import re
import shutil
import subprocess
import sys
import tempfile
import warnings
import zipfile
from collections import Counter
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import typst

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−\xa0,", "-0123456789- .", "\u202f\u2009\u200b*")
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?)(?: × 10(-?\d+))?(?: \(\w+\))?")
# LibreOffice puts these where it cannot read a formula.
FORMULA_ERRORS = "¿❑"


def output_of(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and not done.stderr, f"{command} in {folder}: {done.stderr}"
    return done.stdout


def digits_of(number):
    """The sign, digits and exponent of a number, so that 1.50e-6 is 15.0e-7, and is not 1.5e-6."""
    return Decimal(number).as_tuple() if Decimal(number) else 0


def numbers(cells):
    with_digits = (re.sub("^10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "1 × 10", cell.strip()) for cell in cells)
    found = (NUMBER.fullmatch(cell.translate(PLAIN)) for cell in with_digits)
    return Counter(digits_of(f"{number[1]}e{number[2] or 0}") for number in found if number)


def markdown_tables(folder):
    """The cells of each numbered table, in the order of the appendix."""
    appendix = (folder / "appendix.md").read_text()
    texts = sorted(
        (file.read_text() for file in folder.glob("tables/*.md")), key=lambda text: appendix.index(text.strip())
    )
    rows = ([line for line in text.splitlines() if line.startswith("|")][2:] for text in texts)
    return [[cell for row in table for cell in re.split(r"(?<!\\)\|", row)] for table in rows]


def word_tables(folder):
    """The same from the Word file, where a wide table goes on under a second caption, which has no number of its own."""
    with zipfile.ZipFile(folder / "appendix.docx") as archive:
        parts = {
            name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist() if not name.endswith("png")
        }
    tables, body = [], list(parts["word/document.xml"][0])
    for before, table in pairwise(body):
        if table.tag == W + "tbl" and before.find(f".//{W}pStyle[@{W}val='TableCaption']") is not None:
            assert table.find(f"{W}tr/{W}trPr/{W}tblHeader") is not None
            if before.find(f".//{W}rStyle") is not None:
                tables.append([])
            tables[-1] += ["".join(cell.itertext()).strip() for cell in table.iter(W + "tc")]
    return tables


def sheets(folder):
    """The numbers of each sheet, as their formats show them."""

    def shown(cell):
        code = re.sub('".*?"', "", cell.number_format)
        decimals = len(code.split("E")[0].partition(".")[2])
        return digits_of(f"{cell.value:.{decimals}{'e' if 'E' in code else 'f'}}")

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        book = openpyxl.load_workbook(folder / "tables.xlsx")
    for sheet in book:
        cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
        assert all(cell.data_type in "ns" for cell in cells), f"{folder}: a formula in {sheet.title}"
        # A deviation is text, since its column also has percentages and phrases.
        deviations = numbers(cell.value for cell in cells if cell.data_type == "s" and cell.value.startswith("−"))
        # The name of a case is text, even if it is a whole number.
        names = numbers(
            cell.value for cell in cells if cell.data_type == "s" and cell.column == 1 and cell.value.isdigit()
        )
        yield Counter(shown(cell) for cell in cells if cell.data_type == "n") + deviations + names


def decimals_in(text):
    return Counter(re.findall(r"\d+\.\d+", re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]", " ", text).translate(PLAIN)))


def check(folder, word_pdf):
    _, remarks = typst.compile_with_warnings(str(folder / "appendix.typ"), output=str(folder / "typst.pdf"))
    assert not remarks, f"{folder}: {remarks[0].message}"
    output_of("pandoc", "--fail-if-warnings", "appendix.md", "-o", "pandoc.docx", folder=folder)
    texts = {
        "Word": output_of("pdftotext", "-layout", word_pdf, "-"),
        "Typst": output_of("pdftotext", "-layout", folder / "typst.pdf", "-"),
        "pandoc": output_of("pandoc", "pandoc.docx", "-t", "html", "--mathml", folder=folder),
        "HTML": re.sub("</?span[^>]*>", "", (folder / "appendix.html").read_text()),
        "LaTeX": "".join(file.read_text() for file in folder.glob("tables/*.tex")),
    }
    assert not set(FORMULA_ERRORS) & set(texts["Word"]), f"{folder}: LibreOffice cannot read a formula"

    tables = markdown_tables(folder)
    for cells, in_word, in_excel in zip(tables, word_tables(folder), sheets(folder), strict=True) if tables else []:
        assert not numbers(cells) - numbers(in_word), f"{folder}: Word lacks {numbers(cells) - numbers(in_word)}"
        assert not numbers(cells) - in_excel, f"{folder}: Excel lacks {numbers(cells) - in_excel}"
    wanted = decimals_in(" ".join(cell for cells in tables for cell in cells if numbers([cell])))
    for name, text in texts.items():
        assert not wanted - decimals_in(text), f"{folder}: {name} lacks {wanted - decimals_in(text)}"
    return sum(numbers(cells).total() for cells in tables)


def main(folders):
    with tempfile.TemporaryDirectory() as scratch:
        copies = [
            shutil.copy(folder / "appendix.docx", f"{scratch}/{index}.docx") for index, folder in enumerate(folders)
        ]
        profile = f"-env:UserInstallation=file://{scratch}/profile"
        convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", scratch, *copies]
        said = subprocess.run(convert, capture_output=True, text=True, check=True).stderr
        # LibreOffice remarks on a missing Java, whatever it opens.
        assert all("java" in line.lower() for line in said.splitlines()), said
        print(sum(check(folder, f"{scratch}/{index}.pdf") for index, folder in enumerate(folders)))


main([Path(folder) for folder in sys.argv[1:]])
