"""Sound-alike search in a flask-whooshee app."""

from flask import Flask, request
from flask_sqlalchemy import SQLAlchemy
from flask_whooshee import Whooshee

from whoosh_phonetic import PHONETIC

db = SQLAlchemy()
whooshee = Whooshee()


@whooshee.register_model("author")
class Book(db.Model):
    id = db.Column(db.Integer, primary_key=True)
    author = db.Column(db.String)


# register_model can only make TEXT fields, so swap the field in the schema that it built.
Book._whoosheer_.schema.remove("author")
Book._whoosheer_.schema.add("author", PHONETIC())


def create_app(folder):
    app = Flask(__name__)
    app.config["SQLALCHEMY_DATABASE_URI"] = f"sqlite:///{folder}/books.db"
    app.config["WHOOSHEE_DIR"] = f"{folder}/index"
    db.init_app(app)
    whooshee.init_app(app)
    with app.app_context():
        db.create_all()

    @app.get("/search")
    def search():
        # By default every word is sent as the wildcard *word*, which is matched by spelling.
        books = Book.query.whooshee_search(request.args["q"], match_substrings=False)
        return [book.author for book in books]

    return app
