"""The project that one browser tab has open, kept in step with the store."""

from dataclasses import dataclass, field
from threading import RLock

from planner.project.edit import changed
from planner.project.model import Project
from planner.storage.store import ConflictError, Saved, Store, StoreError


@dataclass
class Workspace:
    """An edit is never dropped: if it cannot be saved, it stays in `project` and the page says why.

    Attributes:
        saved: The stored version that `project` descends from. None until the first save.
        conflict: Another tab changed or deleted the project before this one's edit was saved.
        failure: Why the store could not be read or written.
    """

    store: Store
    project: Project
    saved: Saved | None = None
    conflict: bool = False
    failure: str = ""
    # Streamlit starts a tab's next run without waiting for the last one to stop.
    _lock: RLock = field(default_factory=RLock, repr=False)

    def save(self, project: Project, change: str) -> None:
        with self._lock:
            if project == self.project and not self.failure:
                return
            try:
                if not self.conflict:
                    # Storing the untouched project first lets the first edit be undone too.
                    self.saved = self.saved or self.store.create(self.project)
                    if project != self.saved.project:
                        self.saved = self.store.save(self.saved, project, change)
                self.failure = ""
            except ConflictError:
                self.conflict = True
            except StoreError as error:
                self.failure = str(error)
            self.project = project

    def start(self, project: Project, *, keep: bool = True) -> None:
        """Switch to a new project. Without `keep`, it is not stored until it is edited."""
        with self._lock:
            self.project, self.saved, self.conflict, self.failure = project, None, False, ""
            try:
                self.saved = self.store.create(project) if keep else None
            except StoreError as error:
                self.failure = str(error)

    def start_copy(self) -> None:
        self.start(changed(self.project, id="", name=f"{self.project.name[:480]} (copy)"))

    def open(self, project_id: str) -> bool:
        """Switch to a stored project, and say whether there is one."""
        with self._lock:
            saved = self.store.load(project_id)
            if saved:
                self._adopt(saved)
            return saved is not None

    def undo(self) -> None:
        with self._lock:
            try:
                if self.saved:
                    self._adopt(self.store.undo(self.saved))
            except ConflictError:
                self.conflict = True
            except StoreError as error:
                self.failure = str(error)

    def refresh(self) -> bool:
        """Take over another tab's changes, unless this one has unsaved work. True if it did."""
        with self._lock:
            if self.saved is None or self.conflict or self.failure:
                return False
            try:
                if self.store.version(self.saved.id) == self.saved.version:
                    return False
                self.conflict = not self.open(self.saved.id)
            except StoreError as error:
                self.failure = str(error)
            return not (self.conflict or self.failure)

    def _adopt(self, saved: Saved) -> None:
        self.project, self.saved, self.conflict, self.failure = saved.project, saved, False, ""
