from jinja2 import DictLoader, Environment

from allotment.report.template_cache import TemplateCache


def test_a_template_is_compiled_again_only_when_it_or_the_settings_change(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    compiled, compile_anew = [], Environment.compile
    monkeypatch.setattr(Environment, "compile", lambda self, *args: compiled.append(1) or compile_anew(self, *args))

    def rendered(source, escaping):
        loader, cache = DictLoader({"page": source}), TemplateCache(str(escaping))
        return Environment(loader=loader, bytecode_cache=cache, autoescape=escaping).get_template("page").render(x="<")

    assert [rendered("{{ x }}", False), rendered("{{ x }}", False), len(compiled)] == ["<", "<", 1]
    assert [rendered("{{ x }}", True), rendered("{{ x }}!", True), len(compiled)] == ["&lt;", "&lt;!", 3]
