import pytest

from engine.errors import InputError
from tests.files.saving import said
from tests.support import problem_from


def table(names, encoding):
    return ("n,A (max)\n" + "".join(f"{name},1\n" for name in names)).encode(encoding)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("é",)),
        ("cp1252", ("Größe", "Café €")),
        ("cp1251", ("Новая школа", "Городская больница")),
        ("cp932", ("新しい学校", "市立の病院")),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(encoding, names):
    problem = problem_from(table(names, encoding))
    assert problem.elements == names
    assert f"({encoding})" in said(problem)


def test_a_code_page_can_be_named():
    problem = problem_from(table(["Přerov"], "cp1250"), encoding="cp1250")
    assert (problem.elements, problem.warnings) == (("Přerov",), ())


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (table(["é"], "cp1252"), "utf-8", "Row 2 is not UTF-8"),
        (table(["éèêëàç"], "utf-8") + b"\xe9,1", None, "Row 3 is not UTF-8"),
        (table(["a"], "utf-8"), "klingon", "no encoding"),
        (table(["a"], "utf-8"), "base64", "no encoding"),
    ],
)
def test_text_that_would_be_garbled_is_refused(content, encoding, message):
    with pytest.raises(InputError, match=message):
        problem_from(content, encoding=encoding)
