"""Database formats 1 and 2, in which each job's record held its own copy of its orders.

The migration gathers the latest copies into the order book. It leaves the jobs' revisions as they
are, so an undo back into one of them exchanges that job's copies in the book once more.
"""

import sqlite3
from contextlib import suppress
from functools import partial
from itertools import groupby

from planner.desk.book import Book
from planner.desk.joining import joined, withdrawn
from planner.desk.model import Job
from planner.project import PurchaseOrder
from planner.storage.faults import DamageError
from planner.storage.revisions import Encoded, Fetched, Version, order_record


def gather_orders(db: sqlite3.Connection) -> None:
    """Move every job's orders into its owner's order book.

    Copies of a joint order become one. A damaged job keeps its orders to itself.
    """
    jobs: list[tuple[str, str, Job, bool]] = []
    query = "SELECT id, owner, kind, deleted FROM projects WHERE kind != 'desk' ORDER BY rowid"
    for job_id, owner, kind, deleted in db.execute(query).fetchall():
        with suppress(DamageError):
            job = Fetched.of(db, job_id, 0, kind).opened(with_orders=True).content
            jobs.append((job_id, owner, job, bool(deleted)))
    books: dict[str, Book] = {}
    everybody = {job_id for job_id, *_ in jobs}
    # Those that stay apart come last, so that no other job joins them.
    for job_id, owner, job, deleted in sorted(jobs, key=lambda x: (x[2].project.made_up, x[3])):
        for apart, orders in groupby(job.project.purchase_orders, partial(_apart, job, deleted)):
            project = job.project.model_copy(update={"purchase_orders": tuple(orders)})
            book = books.get(owner, Book())
            books[owner] = joined(
                book, job_id, project, everybody, apart=apart, shipped=job.link.closed
            )
    for owner, book in books.items():
        for order in book.orders.values():
            Encoded.of(order).save(
                db, Version(order_record(order.id, owner), 0, None), owner, "", ""
            )


def _apart(job: Job, deleted: bool, order: PurchaseOrder) -> bool:
    """Whether an order must not be joined with another job's copy of it.

    The example's never are. A deleted job's may be a duplicate of a live job's, unless it was
    placed jointly.
    """
    return job.project.made_up or (deleted and order.order_cost is None)


def with_step_undone(book: Book, job_id: str, later: Job, earlier: Job) -> Book:
    """The order book after an undo from one old revision of a job to the one before.

    Both revisions have their own copies of the job's orders.
    """
    if (later.project.purchase_orders, later.link.closed) == (
        earlier.project.purchase_orders,
        earlier.link.closed,
    ):
        return book
    everybody = {job_id, *(each for order in book.orders.values() for each in order.jobs)}
    book, project = withdrawn(book, job_id, later.project), earlier.project
    return joined(
        book, job_id, project, everybody, apart=project.made_up, shipped=earlier.link.closed
    )
