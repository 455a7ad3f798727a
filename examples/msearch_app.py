"""Sound-alike search in a flask-msearch app."""

from flask import Flask, request
from flask_msearch import Search
from flask_sqlalchemy import SQLAlchemy
from whoosh.qparser import MultifieldParser

from whoosh_phonetic import PHONETIC, DicePlugin

db = SQLAlchemy()


def dice_parser(fieldnames, schema, group, **options):
    parser = MultifieldParser(fieldnames, schema, group=group, **options)
    parser.add_plugin(DicePlugin())
    return parser


class Book(db.Model):
    __searchable__ = ("author",)
    __msearch_schema__ = {"author": PHONETIC(stored=True)}  # noqa: RUF012
    __msearch_parser__ = dice_parser

    id = db.Column(db.Integer, primary_key=True)
    author = db.Column(db.String)


def create_app(folder):
    app = Flask(__name__)
    app.config["SQLALCHEMY_DATABASE_URI"] = f"sqlite:///{folder}/books.db"
    app.config["SQLALCHEMY_TRACK_MODIFICATIONS"] = True
    app.config["MSEARCH_INDEX_NAME"] = f"{folder}/index"
    app.config["MSEARCH_BACKEND"] = "whoosh"
    db.init_app(app)
    with app.app_context():
        Search(app, db=db)
        db.create_all()

    @app.get("/search")
    def search():
        return [book.author for book in Book.query.msearch(request.args["q"], rank_order=True)]

    return app
