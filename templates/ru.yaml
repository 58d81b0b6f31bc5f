# The words of the reports in Russian, under the keys of en.yaml. A method's name is its own key.
table: Таблица
tables: Таблицы
figure: Рис.
figures: Рисунки
theorem: Теорема
formula: Формула
in_formulas: среди формул —
formulas: Формулы
source: Источник
verdicts: Итоги проверки
model: Модель
parameters: Параметры
estimation: Оценки по данным
optimisation: Оптимальные решения
event_trees: Деревья событий
uncertainty: Неопределённость
assumptions: Допущения и замечания
differences: Опечатки и другие расхождения
method: Метод
continued: продолжение
appendix_mark: П

match: совпадает
agrees: согласуется
proved: доказана
rounding: округление
erratum: опечатка
mismatch: расхождение
inconclusive: не установлено
compared: сопоставлено
for_values: при
headline_match: Всё проверенное воспроизведено.
headline_rounding: Всё проверенное воспроизведено с точностью до округлений в статье.
headline_errata: Всё проверенное воспроизведено, кроме перечисленных ниже отличий; все они объяснены.
headline_mismatch: Часть опубликованных результатов не воспроизведена, и объяснения этому нет.
headline_inconclusive: Необъяснённых расхождений нет, но часть результатов не удалось ни подтвердить, ни опровергнуть.
headline unexplained: "{count} опубликованное число отличается от вычисленного, и причина остаётся открытым вопросом.|{count} опубликованных числа отличаются от вычисленных, и причина остаётся открытым вопросом.|{count} опубликованных чисел отличаются от вычисленных, и причина остаётся открытым вопросом."
headline_compared: Всё, что проверялось как точное, воспроизведено. Результаты, принятые за приближённые, только сопоставлены.
headline_only_compared: Опубликованные результаты приняты за приближённые и только сопоставлены.
printed_values: Числа из статьи
checked: Проверено
reproduced: Совпало
rounded: Округления
errata: Опечатки
mismatches: Расхождения
undecided: Не установлено
unexplained: Не объяснено
approximate: Сопоставлено
finding: "{where}, {cell}: в статье {printed}, вычислено {computed}"
finding_sentence: "{where}: для {cell} напечатано {printed}, а модель даёт {computed}."
cell: "{measure} при {settings}"
summary mismatch: Модель не воспроизводит {what}
summary inconclusive: Расчёт не позволяет ни подтвердить, ни опровергнуть {what}
summary erratum: Исправления затрагивают {what}
summary rounding: Способ округления в статье объясняет {what}
summary unexplained: Без объяснения расхождений пришлось оставить {what}
summary compared: Приближёнными приходится считать {what}
count_values: "{count} число|{count} числа|{count} чисел"
count_formulas: "{count} формулу|{count} формулы|{count} формул"
count_in: "{where} ({values})"
all_in: "{where}"
caveat fitted: >-
  Из совпадений {count} опирается на параметры, которые в статье не указаны и подобраны по её же числам.|Из совпадений
  {count} опираются на параметры, которые в статье не указаны и подобраны по этим же числам.|Из совпадений {count}
  опираются на параметры, которые в статье не указаны и подобраны по этим же числам.
caveat extracted: >-
  Неверные формулы (всего {count}) взяты из автоматически извлечённого текста статьи, и ошибка могла возникнуть при
  извлечении.
about_verdicts: >-
  Число совпало, если оно отличается от вычисленного не более чем на половину единицы последнего напечатанного разряда.
  Округление — отличие, которое объясняется способом округления в статье. Опечатка — неверный результат, для которого
  указано исправление. Расхождение — отличие без объяснения.
about_estimates: >-
  Имитационная оценка подтверждает число, только если полуширина её интервала не больше единицы последнего разряда; допуск при
  этом увеличен на две полуширины.
about_bounds: Если напечатаны границы, значение воспроизведено, когда оно лежит в этих границах.
about_mismatches: Расхождение — отличие, которому нет объяснения.
about_inconclusive: Итог не установлен, если точности вычисленного значения не хватает, чтобы подтвердить или опровергнуть число.
about_compared: Приближённый или необъяснённый результат статьи только сопоставляется с вычисленным; отклонение дано в долях модуля вычисленного значения.
confirmed_digits: "Подтверждено цифр: {digits}."
unconfirmed_erratum: Число в статье неверно, но подтвердить исправление не удалось.
unclear_formula: В большинстве проверочных точек точности показателей не хватает для вывода.
deviation: Отклонение {deviation}.
far_deviation: Напечатанное {deviation}.
times_too_small: меньше в {times} раз|меньше в {times} раза|меньше в {times} раз
times_too_large: больше в {times} раз|больше в {times} раза|больше в {times} раз
largest_deviation: Наибольшее отклонение {deviation} при {point}.
altered: Вычислено при {settings} и поэтому со статьёй не сравнивалось.
overview: Итоги проверки статей
paper: Статья
nothing_checked: Проверять нечего.
nothing_compared: Сравнения со статьёй не было, так как параметры изменены.

where: Место
value: Величина
printed: В статье
computed: Вычислено
lower_bound: Нижняя граница
upper_bound: Верхняя граница
deviation_column: Отклонение
corrected: Верно
verdict: Итог
measure: Показатель
definition: Определение
runs: Расчётов
data: Данные
least: наименьшее
greatest: наибольшее
about_tables: Все значения вычислены по модели. Буквой отмечены те, что в статье напечатаны иначе, если напечатанное не стоит рядом.
as_above: Как выше.
about_formulas: >-
  Формула доказана, если точная арифметика показывает её тождественность функции модели. Формула согласуется, если она
  совпадает с моделью в воспроизводимо выбранных случайных точках.
derived: По модели
counterexample: Например, {failure}.
causes: "Возможные причины: {causes}."
slip row: число получено из округлённых значений своей строки
slip cut: лишние цифры отброшены без округления
slip rounded: число округлено до меньшего числа цифр и дополнено нулями
slip complement: напечатано дополнение до единицы
slip reciprocal: напечатана обратная величина
slip power: значение умножено на {first}
slip digits: переставлены цифры {first} и {second}
slip swapped_cell: число перепутано местами с {first}
slip other_cell: напечатано значение {first}
slip parameter: вместо {second} подставлено {first}
slip shortfall: "поиск остановлен рано или шёл другим методом: при этом значении логарифм правдоподобия ниже максимума не менее чем на {first}"
slip parameters: перепутаны {first} и {second}
reason comma_thousands: Число совпадает, если запятая в нём разделяет тысячи.
reason point_thousands: Число совпадает, если точка в нём разделяет тысячи.
reason label_thousands: Заголовок {print} прочитан как десятичная дробь, хотя запятая может разделять тысячи.
reason percentage: Число совпадает, если оно дано в процентах.
reason another_print: Исправление относится к другому числу, {print}.
reason unproved: Вычисленное значение — оценка, которую повторный расчёт не подтверждает.
reason equal_optima: Несколько решений одинаково хороши, и число в статье может относиться к другому из них.
reason better_optimum: Число в статье лучше найденного оптимума, а полнота поиска не доказана.
reason wrong_correction: Исправленное значение {print} тоже не совпадает.
needless_correction: В статье напечатано верно, и исправление не нужно.
printed_formula: формула из статьи
corrected_formula: исправленная формула
failure at: при {point} {failure}
failure differs: "{formula} даёт {found}, а модель — {expected}"
failure gap: "{formula} отличается на {found} от значения по модели, равного {expected}"
failure no_value: "{formula} не определена"
failure function: точная арифметика показывает, что {formula} не тождественна функции модели
about_unknowns: Эти параметры в статье не указаны. Для каждого даны значения, при которых совпадают все зависящие от него числа.
parameter: Параметр
assumed: Принято
fits: Подходит
searched: Область поиска
interval: от {low} до {high}
fits_from: не менее {low}
fits_up_to: не более {high}
fits_everywhere: вся область поиска
fits_nowhere: ничего
closest: ближе всего {value}
jointly: совместно с {others}
cell_note: В статье {printed}, вычислено {computed} ({verdict}).
common_note: "{reason} Напечатано, по строкам: {prints}."
fewer_digits_note: Приведены только достоверные цифры.
no_digit_note: Достоверных цифр нет; по модулю значение меньше {size}.
undecided_note: Значение зависит от сравнения, исход которого вычисленные величины не определяют.
cut_caption: Считается, что лишние цифры в статье отброшены без округления.
up_caption: Считается, что числа в статье округлены с избытком.
commas_caption: Запятые в статье разделяют тысячи.
points_caption: Точки в статье разделяют тысячи.
unexplained_caption: Причина, по которой числа в статье отличаются, неизвестна; {how_far}.
approximate_caption: Числа в статье считаются приближёнными; {how_far}.
largest: наибольшее отклонение {deviation}
farthest: самое далёкое {deviation}
no_deviation_caption: Числа в статье только сопоставляются, и все совпадают в напечатанных знаках.
some_approximate_caption: Числа со знаком ≈ только сопоставляются; {how_far}.
some_without_deviation_caption: Числа со знаком ≈ только сопоставляются; они совпадают в напечатанных знаках.
best_caption: Полужирным выделено {best} значение.
best_of_each_caption: Полужирным выделено {best} значение каждого показателя.
estimates_note: Значение со знаком ± — оценка по имитационной модели с полушириной 95%-го доверительного интервала.
for_settings: "Условия: {settings}."
caption by: "{what} в зависимости от {axes}"
caption against: "{what} в зависимости от {axes}"
caption settings: "{what} при {settings}"
caption measures: показатели
caption others: ещё {count} показатель|ещё {count} показателя|ещё {count} показателей
caption value: вычисленное значение {what}
caption values: вычисленные значения {what}
in_units: В единицах {scale}.
summary_caption: "Пределы значений каждого столбца; число расчётов: {runs}. Все они приведены в файле {file}."

printed_marker: в статье
on_the_right: "{name} (правая ось)"
printed_caption: Кружками отмечены значения из статьи; отрезок показывает погрешность их округления.
nines_caption: Вертикальная шкала логарифмическая по расстоянию до 1.
bands_caption: Полосы и отрезки — 95%-е доверительные интервалы имитационных оценок.
only_bands_caption: Полосы — 95%-е доверительные интервалы имитационных оценок.
only_bars_caption: Отрезки — 95%-е доверительные интервалы имитационных оценок.
whiskers_caption: Отрезки на концах столбцов — 95%-е доверительные интервалы имитационных оценок.
between_caption: Границы полосы — {low} и {high}.
narrow_caption: 95%-е доверительные интервалы имитационных оценок слишком узки, чтобы их показать.
rings_caption: Кружками отмечены значения из статьи.
nested_caption: Совпадающие кружки вложены друг в друга.
minimum_caption: Штриховая линия опущена из нижней вычисленной точки кривой.
maximum_caption: Штриховая линия опущена из верхней вычисленной точки кривой.
unmarked_caption: Лучшая точка кривой не отмечена там, где она не попадает на оси.
cut_bars_caption: Столбец с разрывом выходит за пределы оси.
also_caption: Ряд {name} построен при {settings}.
lowest: наименьшее
highest: наибольшее
star_caption: Звездой отмечено {best} из вычисленных значений, {value}, при {place}.
stars_caption: Звездой на каждой панели отмечено {best} из вычисленных значений.
missed_jumps_caption: Линии соединяют вычисленные точки и могут не показывать скачков между ними.
some_nines_caption: Вертикальная шкала, размеченная девятками, логарифмическая по расстоянию до 1.
colour_nines_caption: Цветовая шкала логарифмическая по расстоянию до 1.
simulated_caption: Значения получены имитационным моделированием.
left_out_caption: Точки, которые нельзя показать на этих осях, опущены.
diagram_caption: Граф состояний модели {model}.
variables_caption: В вершинах указаны значения {variables}.
failed_caption: Состояния отказа закрашены.
shaded_caption: "Закрашены состояния, в которых выполнено условие {condition}."
absorbing_caption: Поглощающие состояния закрашены.
start_caption: Точкой отмечено начало.
drawn_for_caption: Граф построен при {settings}.
clocks_caption: Штриховая стрелка — переход по таймеру через указанное время.
branches_caption: В скобках дана вероятность исхода.
laws_caption: Здесь {laws}.
loops_caption: Петли не показаны.
vanishing_caption: Состояние с пунктирной границей покидается мгновенно, пропорционально весам на его стрелках.
too_long_to_list: Модель {model} слишком велика, чтобы привести её полностью; она задана в файле {file}.
too_large_to_draw: Модель {model} слишком велика, чтобы изобразить её граф.
no_values_to_draw: "Модель {model} не показана: у части её параметров нет определённого значения."
case_setting: "{axis} = {case}"
in_case: "{formula} при {case}"

case: Вариант
changes: Изменения
parameter_value: Значение
swept: Перебираемые значения
unit: Единица
none: нет
continuous_time: в непрерывном времени
discrete_time: в дискретном времени
states: Состояния
variables: Переменные
start: Начальное состояние
labels: Определения
constants: Константы
rewards: Вознаграждения
from: Из
to: В
when: Условие
effect: Результат
rate: Интенсивность
rate_or_clock: Интенсивность или таймер
timing: Время срабатывания
transition_name: Имя
probability: Вероятность
always: всегда
no_change: без изменений
after: через время {law}
after_resumed: через время {law}, с дообслуживанием
at_once: мгновенно, с весом {weight}
at_once_with_priority: мгновенно, с весом {weight} и приоритетом {priority}
with_probability: с вероятностью
with: где
for: для
if: при
else: иначе
and: и
or: или
xor: либо
not: не
is_true: да
is_false: нет
in_unit: "{name}, {unit}"

law exponential: Exp
law weibull: Вейбулл
law pareto: Парето
law gamma: Гамма
law erlang: Эрланг
law lognormal: Логнормальное
law uniform: Равномерное
law deterministic: Постоянное
law normal: Нормальное
law loglogistic: Логлогистическое
law inverse_gaussian: Обратное гауссовское
law poisson: Пуассон
law binomial: Биномиальное
law geometric: Геометрическое
law beta: Бета
law gumbel: Гумбеля
law triangular: Треугольное
law loguniform: Логравномерное
law chi_squared: Хи-квадрат
law student: Стьюдента
law shifted: Сдвинутое
law truncated: Усечённое
law mixture: Смесь
law discrete: Дискретное
law convolution: Сумма
law empirical: Каплана — Мейера
law formula: Закон
argument sd: "СКО "
argument mean: "среднее "
argument rate: "интенсивность "
argument shape: "форма "
argument scale: "масштаб "
argument sigma: '$\sigma$ = '
argument mu: '$\mu$ = '
argument location: "сдвиг "
argument mode: "мода "
argument median: "медиана "
argument error_factor: "фактор ошибки "
argument df: "ст. св. "
argument a: '$a$ = '
argument b: '$b$ = '
argument n: '$n$ = '
argument p: '$p$ = '
argument min: "от "
argument max: "до "
argument value: "равное "

notation: Обозначения
symbol: Символ
meaning: Смысл
key probability: Вероятность события $A$.
key mean: Математическое ожидание величины $x$.
key of_model: То же в модели $m$.
key state: Состояние в момент $t$.
key variable: Значение переменной модели $x$ в момент $t$.
key limit: Установившийся режим. Для периодической модели это среднее по времени.
key passage: Момент, когда впервые выполняется $A$; ∞, если этого не происходит.
key stay: Длительность одного пребывания в $A$ в установившемся режиме.
key jumps: Число переходов из $A$ в другое состояние из $B$ к моменту $t$.
key firings: Интенсивность срабатывания переходов с именем $x$ в момент $t$. Её интеграл равен числу срабатываний.
key states: Число достижимых состояний.
key time: В интенсивности, вероятности или законе — время от начала.
key indicator: 1, если выполнено $A$, и 0 в противном случае.
key law: Случайное время с распределением $F$.
key of_law: Функция распределения, функция надёжности, плотность, интенсивность и функция восстановления закона $d$.
key until: Условие $B$ выполняется в некоторый момент от $s$ до $t$, а до того выполняется $A$.
key property: Операторы PRISM для вероятности пути, установившейся вероятности и среднего дохода. Нижний индекс — порог или =? для самого значения. Внутри них X — на следующем шаге, F — когда-нибудь, G — всегда, U — до тех пор, W — пока не, R — освобождение; C — накопленный доход, I — мгновенный. Верхний индекс ограничивает время.
key with: Значение $e$ при $x = a$.
key trials: Среднее, вероятность и квантиль уровня $p$ по неопределённым параметрам. Если вместо индекса стоят имена, случайны только они.
key optimum: Значение $e$ при оптимальном решении $b$.
key estimate: Значение $e$ при оценках подгонки $w$ и подобранный закон.
key standard_error: Стандартная ошибка $e$ при подгонке $w$.
key limits: Нижняя и верхняя границы $e$ по отношению правдоподобия при двустороннем уровне $p$.
key criteria: Наибольший логарифм правдоподобия подгонки $w$; критерий Акаике, он же для малых выборок и байесовский критерий.
key distances: Статистики $D$ Колмогорова — Смирнова, $A^2$ Андерсона — Дарлинга и $W^2$ Крамера — фон Мизеса.

renewal equation: уравнение восстановления
numerical integration of a law: численное интегрирование закона
arithmetic: арифметика
state count: подсчёт состояний
GTH elimination: исключение GTH
iteration with error bounds: итерации с оценками погрешности
multilevel aggregation: многоуровневое агрегирование
uniformization with squaring: униформизация с возведением в квадрат
sparse uniformization: разреженная униформизация
implicit steps: неявные шаги
Markov regenerative process: марковский регенерирующий процесс
large Markov regenerative process: большой марковский регенерирующий процесс
Erlang stages: фазы Эрланга
semi-Markov race: полумарковское состязание
supplementary variables: дополнительные переменные
uniformization of two sets: униформизация двух множеств
tabulated life: табулирование наработки
truncation: усечение
forward equations: прямые уравнения Колмогорова
Markov renewal equations: уравнения марковского восстановления
importance sampling: выборка по значимости
simulation: имитационное моделирование
adaptive quadrature: адаптивная квадратура
summation of a series: суммирование ряда
search of whole numbers: перебор целых чисел
global search for a value: глобальный поиск значения
global search for a place: глобальный поиск точки
root bracketing: локализация корня
extrapolated differences: экстраполяция разностей
about arithmetic: Показатели вычислены непосредственно по формулам.
about numerical integration of a law: Закон без явной формулы табулирован, а его моменты и преобразования получены интегрированием с относительной погрешностью 10⁻⁹.
about renewal equation: Функция восстановления найдена из уравнения $M(t) = F(t) + \int_{0}^{t} M(t - u)\,\mathrm{d}F(u)$ на сгущающихся сетках с относительной погрешностью 10⁻⁶.
about state count: Состояния подсчитаны обходом модели из начального состояния.
about GTH elimination: Исключение GTH даёт стационарные показатели и характеристики первого достижения без вычитаний, с относительной погрешностью 10⁻⁹.
about iteration with error bounds: Большие цепи решаются итерациями, пока оценки сверху и снизу не совпадут с относительной точностью 10⁻⁶.
about multilevel aggregation: Многоуровневое агрегирование достигает той же точности быстрее и оценивает погрешность каждого состояния.
about uniformization with squaring: Униформизация с возведением в квадрат даёт нестационарные показатели с относительной погрешностью 10⁻⁹.
about sparse uniformization: Разреженная униформизация даёт нестационарные показатели больших цепей с относительной погрешностью 10⁻⁶.
about implicit steps: Большие времена достигаются с той же точностью неявными шагами, каждый из которых оценивает свою погрешность в каждом состоянии.
about Markov regenerative process: Если одновременно работает один неэкспоненциальный таймер, модель решается как марковский регенерирующий процесс с относительной погрешностью 10⁻⁸.
about large Markov regenerative process: Большая модель с одним неэкспоненциальным таймером решается как марковский регенерирующий процесс с относительной погрешностью 10⁻⁶.
about Erlang stages: Время с законом Эрланга представляется последовательными экспоненциальными фазами.
about semi-Markov race: Из таймеров, которые запускаются вместе и останавливают друг друга, победитель выбирается при запуске, с условным законом своего времени.
about supplementary variables: При двух одновременных таймерах общего вида интегральные уравнения по остаточному времени старшего из них решаются методом Галёркина с относительной погрешностью 10⁻⁶.
about uniformization of two sets: Распределение времени пребывания во множестве найдено методом униформизации с раздельным подсчётом шагов внутри и вне его.
about tabulated life: Распределение наработки модели табулировано по её функции надёжности рядами Чебышёва для накопленной интенсивности отказов.
about truncation: Переменная без верхней границы усекается там, где её хвост уже не влияет на результат, с относительной погрешностью 10⁻⁶.
about forward equations: Прямые уравнения Колмогорова решаются методом Галёркина высокого порядка с относительной погрешностью 10⁻⁶ или абсолютной 10⁻²¹.
about Markov renewal equations: Уравнения марковского восстановления решаются методом Галёркина высокого порядка с относительной погрешностью 10⁻⁶ или абсолютной 10⁻²¹.
about importance sampling: Редкие события вызываются принудительно, и каждая траектория берётся с весом своего правдоподобия.
about simulation: Там, где точного метода нет, применяется имитационное моделирование с фиксированным зерном; у каждой оценки есть 95%-й доверительный интервал.
about adaptive quadrature: Интегралы вычисляются адаптивной квадратурой Гаусса — Кронрода с относительной погрешностью 10⁻⁹.
about summation of a series: Бесконечные суммы вычисляются с относительной погрешностью 10⁻⁹.
about search of whole numbers: Целые числа перебираются по одному, а пропущенные исключаются по оценкам на их диапазоне.
about dynamic programming: Решения, состоящие из ступеней, найдены динамическим программированием, которое отбрасывает лишь заведомо худшие.
about branch and bound: Оценки на интервалах исключают все решения, кроме лучшего и его ближайшей окрестности.
about choice among equal optima: Если несколько решений одинаково хороши, показано одно из них.
about global search for a value: Экстремальные значения ищутся по всему диапазону, с относительной погрешностью 10⁻⁹.
about global search for a place: Точка оптимума ищется по всему диапазону, с относительной погрешностью 10⁻⁶.
about quasi-Monte Carlo trials: Неопределённые параметры разыгрываются по скремблированным точкам Соболя в 64 независимых группах, разброс которых даёт полуширину 95-процентного доверительного интервала.
about cross-entropy importance sampling: Редкие события и тяжёлые хвосты разыгрываются чаще, чем происходят, по смеси, найденной методом перекрёстной энтропии, и каждое испытание берётся с весом, равным отношению правдоподобия.
about maximum likelihood: Оценки получены методом максимального правдоподобия. Максимум найден поиском, без доказательства того, что он наибольший, с относительной погрешностью 10⁻⁶. Стандартные ошибки вычислены по наблюдаемой информации, а границы — по отношению правдоподобия.
about automatic differentiation: Производные арифметических выражений и законов найдены по правилам дифференцирования, с оценкой ошибок округления.
about root bracketing: Наименьший корень локализуется с относительной погрешностью 10⁻⁹.
about extrapolated differences: Производные находятся экстраполяцией разностей с относительной погрешностью 10⁻⁶.

# Fault trees, block diagrams and networks.
a_fault_tree: дерево отказов
a_block_diagram: структурная схема надёжности
a_network: сеть
read_from: "Оно прочитано из {files}. Базовых событий: {events}; вентилей: {gates}."
gates: Вентили
gate: Событие
gate_type: Тип
inputs: Входы
description: Описание
gate and: И
gate or: ИЛИ
gate xor: Исключающее ИЛИ
gate not: НЕ
gate at least: не менее {count} из
gate same: то же, что
gate condition: условие
part: Элемент
part_data: Данные
datum probability: отказывает с вероятностью {value}
datum reliability: работает с вероятностью {value}
datum rate: интенсивность отказов {value}
datum life: наработка до отказа {value}
datum repair: интенсивность восстановления {value}
datum repair_time: время восстановления {value}
datum at_first: неработоспособен вначале с вероятностью {value}
datum tested_every: период проверок {value}
datum first_test: первая в момент {value}
datum dormancy: коэффициент нагрузки в резерве {value}
datum triggered_by: отказывает также при {value}
datum between: соединяет узлы {value}
datum directed: ведёт в одну сторону, {value}
datum node: узел {value}
datum capacity: пропускная способность {value}
datum levels: уровни {value}
datum probabilities: вероятности уровней {value}
column probability: Вероятность отказа
column reliability: Вероятность работы
column rate: Интенсивность отказов
column life: Наработка
column repair: Интенсивность восстановления
column repair_time: Время восстановления
column at_first: Отказ в начале
column tested_every: Период проверок
column first_test: Первая проверка
column dormancy: Нагрузка в резерве
column triggered_by: Отказывает также от
column between: Узлы
column directed: Откуда и куда
column node: Узел
column capacity: Пропускная способность
column levels: Уровни
column probabilities: Вероятности уровней
group beta: "Общие причины для {parts}: бета-фактор {factors}."
group mgl: "Общие причины для {parts}: модель греческих букв, {factors}."
group alpha: "Общие причины для {parts}: альфа-факторы {factors}."
group phi: "Общие причины для {parts}: фи-факторы {factors}."
in_sequence: "Отказывают только в этом порядке: {parts}."
exclusive: "Может отказать только один из них: {parts}."
at_least: не менее
of: из
all_connected: все связаны
function connected: связаны
function flow: поток
function pand: PAND
function por: POR
function spare: SPARE
alone: "{part} отдельно"
common_cause: ООП({parts})
in_model: в модели {model}
failure top: верхнего события
failure system: отказа системы
failure event: события {event}
failure loss: нарушения условия {event}
tree_caption: Дерево отказов для {failure}{in_model}.
blocks_caption: Структурная схема {model} для {failure}.
network_caption: Сеть {model}.
sheet_caption: Лист {index} из {count}.
on_sheet: лист {index}
failure_numbers_caption: Число — вероятность события.
working_numbers_caption: Число — вероятность работоспособности элемента.
common_number_caption: Каждый элемент работоспособен с вероятностью {probability}.
repeated_event_caption: Событие с закрашенным кругом встречается в нескольких местах.
repeated_block_caption: Закрашенный элемент встречается в нескольких местах.
transfer_caption: Треугольник под событием отсылает к элементу с тем же номером.
negation_caption: Кружок на линии означает отрицание события под ним.
exclusive_caption: Элемент ИЛИ со второй дугой — исключающее ИЛИ.
priority_caption: Вентиль с треугольником учитывает порядок отказов, слева направо.
spare_caption: SPARE вводит входы в работу слева направо.
trigger_caption: Первый вход FDEP вызывает отказ остальных.
sequence_caption: Входы SEQ отказывают только слева направо.
exclusion_caption: Из входов MUTEX отказывает лишь один.
hidden_causes_caption: Общие причины отказов не показаны; число в блоке их учитывает.
causes_caption: ООП — отказ по общей причине указанных в скобках элементов; остальные их отказы независимы.
sum_caption: Σ — условие на взвешенную сумму.
capacity_caption: В скобках — пропускная способность.
terminals_caption: Полюсы закрашены.
at_time_caption: Вероятности даны в момент {time}.
mean_caption: Вероятности усреднены по времени от 0 до {time}.
periodic_caption: Вероятности в установившемся режиме усреднены по общему периоду проверок, равному {time}.
long_run_caption: Вероятности даны в установившемся режиме.
here_caption: При {settings}.
too_large_to_show: Модель {model} слишком велика для рисунка или не сводится к вентилям.
not_ranked: Сечения и значимости для модели {model} не приводятся.
cut_set: Сечение
order: Порядок
share: Доля, %
running_share: Нарастающая доля, %
failure_probability: Вероятность отказа
Birnbaum: Бирнбаум
Criticality: Критичность
Diagnostic: Диагностическая
FV: Фассел — Везели
cut_sets_caption: Минимальные сечения для {failure}{in_model}.
leading_cut_sets_caption: Наиболее вероятные минимальные сечения для {failure}{in_model}; всего их {count}.
parted_tie_caption: Есть и другие сечения с той же вероятностью, что у последнего.
all_sets_filed_caption: Все они приведены в CSV-файле таблицы.
some_sets_filed_caption: Число сечений в CSV-файле таблицы — {filed}.
shares_caption: Доли взяты от суммы по всем сечениям, {sum}; точная вероятность равна {exact}.
importances_caption: Значимость элементов для {failure}{in_model}; вероятность этого равна {exact}. RAW и RRW — показатели увеличения и уменьшения риска.
no_fussell_vesely_caption: Значимость по Фасселу — Везели приводится лишь для монотонной структуры умеренного размера.
conditional_caption: "Под динамическим элементом все показатели условные: состояние элемента говорит и о состоянии других."
most_critical_caption: Показаны наиболее критичные события; всего их {count}, и все они есть в CSV-файле таблицы.
unranked_caption: Часть событий под динамическими вентилями опущена.
criticality_caption: "Наиболее критичные элементы для {failure}{in_model}: доля вероятности, которая исчезла бы, если бы элемент не отказывал."
conditional_criticality_caption: "Наиболее критичные элементы для {failure}{in_model}: доля, на которую условная вероятность ниже, если элемент оказался работоспособным."
key member: Элемент, вентиль или метка $A$ истинны в момент $t$. Событие истинно после отказа, а блок — пока он работает.
key importance: Значимость элемента $x$ по Бирнбауму, его критичность и диагностическая значимость для отказа в данный момент. RAW и RRW — коэффициенты повышения и снижения риска.
key fussell_vesely: "Значимость элемента $x$ по Фасселу — Везели: вероятность отказа хотя бы одного минимального сечения с $x$, делённая на вероятность отказа."
key signature: "Сигнатура: вероятность того, что к $A$ приводит отказ номер $i$ при случайном порядке отказов элементов."
key law_of: Закон распределения случайной величины $X$.
key cut_sets: Минимальные сечения для $A$.
decision diagram: диаграмма решений
about decision diagram: Условия на независимые элементы вычисляются по бинарным диаграммам решений, без вычитаний, с относительной погрешностью 10⁻¹².

# Units, in the forms after 1, after 2 and after 5.
hours: ч
unit second: с
unit minute: мин
unit hour: ч
unit day: сут
unit week: нед.
unit month: мес.
unit year: год|года|лет
side in year: годы

# Requirements.
requirements: Требования
requirement: Требование
actual: Значение
limit: Предел
margin: Запас
met: выполнено
broken: нарушено
requirements all met: Все требования выполнены.
requirements broken: "Нарушено {count} требование.|Нарушено {count} требования.|Нарушено {count} требований."
requirements inconclusive: "Не удалось проверить {count} требование.|Не удалось проверить {count} требования.|Не удалось проверить {count} требований."
requirements met: "Выполнено: {count}."
requirements left out: "Опущена {count} строка с большим запасом.|Опущены {count} строки с большим запасом.|Опущено {count} строк с большим запасом."
about_requirements: >-
  Требование учитывается отдельно для каждого варианта. Оно выполнено или нарушено, только если это верно для всех значений в пределах погрешности.
  Запас равен расстоянию до предела в долях предела и отрицателен, если предел нарушен.

# Tables of data.
data table: "Данные {table}: {rows}, столбцы {columns}."
data table of a file: "Данные {table} прочитаны из {file}: {rows}, столбцы {columns}."
data rows: "{count} строка|{count} строки|{count} строк"
design minimum: Решение {design} минимизирует {objective}.
design maximum: Решение {design} максимизирует {objective}.
design constrained: Оно удовлетворяет приведённым ниже ограничениям.
design reaches minimum: Наименьшее значение равно {value}.
design reaches maximum: Наибольшее значение равно {value}.
design proved: Доказано, что лучшего решения нет.
design searched: Решение найдено поиском, и не доказано, что оно наилучшее.
design variable: Переменная
design range: Диапазон
design value: Оптимальное значение
design constraint: Ограничение
design slack: Запас
design binds: Состояние
design binding: активно
design for: "{statement} при {loops}"
fit of a law: "Подгонка {fit}: закон {law} по данным {data}."
fit of a likelihood: Подгонка {fit} максимизирует логарифм правдоподобия {loglik}.
fit reads: "Строки читаются так: {readings}."
fit keeps: Учитываются только строки, где {condition}.
fit at: Значения даны для {values}.
fit law: Подобранный закон
fit data: Данные
fit time: Время
fit share: Доля отказов (%)
plot on Weibull paper: Подгонка {fit} на вероятностной бумаге Вейбулла.
plot on Normal paper: Подгонка {fit} на нормальной вероятностной бумаге.
plot on Logistic paper: Подгонка {fit} на логистической вероятностной бумаге.
plot on Gumbel paper: Подгонка {fit} на вероятностной бумаге Гумбеля.
fit markers: "Точки не предполагают закона: это середины ступеней оценки Каплана — Мейера или, для интервалов, оценка Тернбулла."
fit band: Полоса показывает 95%-е границы по отношению правдоподобия в каждый момент.
fit thinned: Точки прорежены.
fit reaches: Логарифм правдоподобия равен {loglik}, AIC равен {aic}.
fit estimate: Оценка
fit error: Стандартная ошибка
fit lower: Нижняя 95%-я граница
fit upper: Верхняя 95%-я граница

# Uncertainty, tornado charts and event trees.
uncertain inputs: В каждом испытании эти величины разыгрываются заново. Вне испытаний каждая равна своему параметру, а если его нет, то своему среднему.
uncertain results: Испытания дают следующие средние и процентили. Прочерк стоит на месте значения, которое они не позволяют определить.
uncertain law: Распределение
uncertain factor: множитель для {part}
uncertain result: Результат
uncertain where: Условия
uncertain only: розыгрыша только {names}
uncertain mean: Среднее
uncertain 5: 5 %
uncertain 50: Медиана
uncertain 95: 95 %
uncertain distribution: Распределение величины {result} по неопределённым параметрам, от 1-го до 99-го процентиля.
uncertain curve: Функция распределения
uncertain points: Процентили 5, 50 и 95
uncertain share: Накопленная вероятность
tornado caption: Значение {result}, когда один неопределённый параметр равен своему 5-му или 95-му процентилю, а остальные имеют точечные значения.
tornado low: 5-й процентиль
tornado high: 95-й процентиль
tornado caption by: Значение {result}, когда один параметр меньше или больше на {percent} %.
tornado low by: −{percent} %
tornado high by: +{percent} %
tornado more: "Не показаны параметры с не более длинными столбцами: {count}."
tree of a model: Дерево событий модели {model}.
tree of an initiator: Дерево событий для исходного события {initiator}.
tree starts: Частота исходного события равна {frequency}.
tree time: момента {time}
tree conditional: Вероятности даны при условии исходного события и учитывают события, общие для ветвей.
tree drawn: Каждая строка — одна последовательность.
tree sequence: №
tree path: Путь
tree end: Конечное состояние
tree probability: Вероятность
tree frequency: Частота
tree yes: да
tree no: нет
