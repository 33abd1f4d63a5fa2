"""Charts that know nothing of policies. Each is plain data that a template prints as `{{ chart }}`.

A chart is a table whose cells hold inline SVG, laid out in percentages. So its text keeps its size on a phone, it
breaks between rows in print, and a screen reader meets it as the table that it is.
"""
