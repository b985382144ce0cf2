"""`--help`, with the commands grouped by their jobs and the options by their purposes."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

from mdrdisk.cli.options import PURPOSES

JOBS = {
    "Getting started": ("serve", "models"),
    "The songs on a disk": ("ls", "add", "get", "rm", "mv", "rename", "rebuild"),
    "Whole disks": ("new", "cpdisk", "mvdisk", "rmdisk"),
    "Inside a song": ("show", "convert", "adjust", "play", "set", "diff", "rhythm"),
    "USB sticks": ("drives", "pack", "put", "find"),
    "Real floppies": ("read", "merge", "write"),
    "When something has gone wrong": ("undo", "check", "recover"),
}


class ByJob(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for job, names in JOBS.items():
            with formatter.section(job):
                formatter.write_dl(
                    [(n.ljust(7), self.commands[n].get_short_help_str(66)) for n in names]
                )


class ByPurpose(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        purposes = {flag: purpose for purpose, flags in PURPOSES.items() for flag in flags.split()}
        rows: dict[str, list[object]] = {name: [] for name in ("Arguments", "Options", *PURPOSES)}
        for each in self.get_params(ctx):
            usual = "Arguments" if each.param_type_name == "argument" else "Options"
            rows[purposes.get(max(each.opts, key=len), usual)].append(each.get_help_record(ctx))
        for heading in filter(rows.get, rows):
            with formatter.section(heading):
                formatter.write_dl(rows[heading])
