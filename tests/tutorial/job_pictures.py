"""Follow the guides to sizing a line and choosing a pump in a real Calc, and picture what it prints.

    python -m tests.tutorial.job_pictures

Look at each picture afterwards.
"""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.hosts.libreoffice.live import running_calc
from tests.templates.sheets import shipped
from tests.tutorial import jobs
from tests.tutorial.printed import STATUS, as_pdf, picture
from xlhydro.hosts.libreoffice.extension import addin_files
from xlhydro.templates import template_path

#: For each sheet, what is typed; and each picture's first line, with the line that ends it.
PICTURES = {
    "line-list": (jobs.LINES, {"lines": (STATUS, "Purpose"), "results": ("Each line's results",)}),
    "pump-sizing": (
        jobs.PUMP,
        {
            "duty": (STATUS, "Purpose"),
            "choice": ("Makers' curves: paste", "Changes that"),
            "curves": ("The system's curve with", "Makers' curves: paste|Changes that"),
            "cases": ("Changes that", "Assumptions"),
        },
    ),
}


def main():
    with TemporaryDirectory() as folder, running_calc(addin_files()) as calc:
        for name, (settings, pictures) in PICTURES.items():
            document = calc.open(shutil.copy(template_path(name), Path(folder, f"{name}.xlsx")))
            for input_name, value in settings.items():
                document[shipped(name).area(input_name).a1] = "" if value is None else value
            pdf = as_pdf(document, Path(folder))
            for part, lines in pictures.items():
                picture(pdf, f"{name}-{part}", *lines)


if __name__ == "__main__":
    main()
