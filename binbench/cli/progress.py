"""Progress on standard error: a bar on a terminal, plain lines elsewhere."""

from datetime import timedelta
from time import monotonic

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from binbench.cli.messages import counted, say
from binbench.model.errors import printable
from binbench.store.rows import Row

ERRORS_SHOWN = 10


class ProgressLines:
    interval = 5.0

    def __init__(self) -> None:
        self.total = self.done = self.errors = self._done_when_shown = 0
        self._start = self._shown = monotonic()

    def notify(self, message: str) -> None:
        say(message)

    def start(self, total: int) -> None:
        self.total, self._start = total, monotonic()
        self.notify(f"Starting {counted(total, 'run')}.")

    def finished(self, row: Row) -> None:
        self.done += 1
        if row.status == "error":
            self.errors += 1
            if self.errors <= ERRORS_SHOWN:
                self.notify(f"Error: {row.algo} failed on {row.instance}: {row.message}")
            elif self.errors == ERRORS_SHOWN + 1:
                self.notify("Further errors are only in the stored rows.")

    def tick(self) -> None:
        if monotonic() - self._shown >= self.interval:
            self._shown = monotonic()
            self._show()

    def close(self) -> None:
        pass

    def _show(self) -> None:
        if self.done > self._done_when_shown:
            self._done_when_shown = self.done
            say(f"{self.done}/{self.total} runs, {self._time_left()}")

    def _time_left(self) -> str:
        if not self.done:
            return ""
        seconds = (monotonic() - self._start) * (self.total - self.done) / self.done
        return f"about {timedelta(seconds=round(seconds))} left"


class ProgressBar(ProgressLines):
    interval = 0.1

    def __init__(self) -> None:
        super().__init__()
        columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        self._bar = Progress(
            *columns,
            TextColumn("{task.description}"),
            console=Console(stderr=True),
            auto_refresh=False,  # its thread could hold a lock while a worker is forked
            redirect_stdout=False,
            redirect_stderr=False,
            transient=True,
        )

    def notify(self, message: str) -> None:
        self._bar.console.print(printable(message), markup=False, highlight=False, emoji=False)

    def start(self, total: int) -> None:
        super().start(total)
        self._bar.add_task("", total=total)
        self._bar.start()

    def close(self) -> None:
        if self.total:
            self._bar.stop()

    def _show(self) -> None:
        (task,) = self._bar.task_ids
        self._bar.update(task, completed=self.done, description=self._time_left(), refresh=True)
