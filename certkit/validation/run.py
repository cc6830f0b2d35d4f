"""Running the checks, and writing their dossier."""

from os import PathLike
from pathlib import Path

from certkit.faults import Finding, InputError
from certkit.progress import Progress
from certkit.replacing import check_targets, replace_all
from certkit.validation.dossier import Dossier
from certkit.validation.groups import run_checks


def validate(
    group: str | None = None, *, pdf: str | PathLike[str] | None = None, progress: Progress | None = None
) -> Dossier:
    """Check the installed package against independent answers: one `group` of checks, or all.

    With `pdf`, write the dossier to that file, whatever the outcome. A check that is off raises nothing:
    look at the result's `failed`.
    """
    if pdf is None:
        return Dossier(run_checks(group, progress))
    from certkit.validation.document import dossier_pdf

    target = Path(pdf)
    if target.suffix.lower() != ".pdf":
        raise InputError([Finding(str(target), "the dossier is a PDF file; end its name with .pdf")])
    check_targets([target], ())
    dossier = Dossier(run_checks(group, progress))
    replace_all({target: dossier_pdf(dossier)})
    return dossier
