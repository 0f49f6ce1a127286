"""Using an AppTest by what is on the screen."""


def click(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def headings(app):
    assert not app.exception
    assert not app.error, said(app.error)
    return [heading.value for heading in app.subheader]


def said(elements):
    """The elements' text, without Markdown's escapes."""
    return "\n".join(element.value for element in elements).replace("\\", "")


def html(app):
    return "".join(element.proto.body for element in app.get("html"))


def open_panel(app, name):
    return app.pills("panel").set_value(name).run()
