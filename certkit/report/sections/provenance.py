"""What it takes to repeat the run."""

from certkit.report.document import Document, Row
from certkit.report.text import code, joined
from certkit.results.results import Results


def write(doc: Document, results: Results) -> None:
    """The files, the command, the seed and the versions."""
    record = doc.provenance
    doc.heading()
    doc.text(joined([doc.words("introduction"), doc.words("digits")], " "))
    if not results.case._files:
        doc.paragraph("built_in_code")
    files: list[Row] = [
        {"file": file.name, "role": doc.words(role), "sha256": code(file.sha256)}
        for role, listed in (("input", record.input_files), ("style", record.style_files))
        for file in listed
    ]
    doc.table("files", files)
    facts: Row = {
        "created": record.created.replace("T", " ").rstrip("Z"),
        "command": code(record.command) if record.command else doc.words("from_python"),
        "seed": str(record.seed),
        "versions": ", ".join(f"{name}\u00a0{version}" for name, version in record.versions.items()),
        "code": code(record.code_sha256),
    }
    doc.facts("run", facts)
