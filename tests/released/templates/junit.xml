<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
{%- for suite in suites %}
  <testsuite name="{{ suite.name }}" tests="{{ suite.cases | length }}" failures="{{ suite.failures }}">
{%- for case in suite.cases %}
    <testcase classname="{{ suite.name }}" name="{{ case.name }}">
      {%- if case.fails %}<failure message="{{ case.detail }}"/>{% else %}<system-out>{{ case.detail }}</system-out>{% endif -%}
    </testcase>
{%- endfor %}
  </testsuite>
{%- endfor %}
</testsuites>
