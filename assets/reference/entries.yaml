# The functions, laws and measures of the reference. An entry's `usage` is given only where its definition does not name its arguments.
# An example is evaluated on the spec `on` of samples/, and `gives` is what `eval --digits 6` prints.
- title: Measures of any model
  kind: measure
  page: spec.md#measures
  introduction: "In these entries `m` is a model, `e` is an expression over its state, and `A` and `B` are conditions. Starting in `A` counts as entering it at time 0."
  entries:
    steady:
      text: "The long-run time average of `e`. Of a condition, it is the steady-state availability or unavailability."
      example: {on: chain.yaml, of: "pair.steady(down)", gives: "0.000768640"}
    at:
      text: "The expected value of `e` at the time or the step `t`. Of a condition, it is the point availability or unavailability."
      example: {on: chain.yaml, of: "pair.at(10, down)", gives: "0.000738086"}
    accumulated:
      text: "The expected integral of `e` from 0 to `t`, which may be `inf`. In discrete time it is the sum over the steps 0 to t − 1."
      example: {on: chain.yaml, of: "pair.accumulated(8760, down)", gives: "6.73024"}
    accumulated_cdf:
      text: "The probability of spending at most the time `x` in `A` up to `t`, which gives the interval availability. It needs a finite Markov chain with constant rates."
      example: {on: chain.yaml, of: "pair.accumulated_cdf(8760, down, 8)", gives: "0.663802"}
    laplace:
      text: "The Laplace transform of `at(t, e)` at `s`, which is not negative. It is also the reward that is discounted at the rate `s`."
      example: {on: chain.yaml, of: "pair.laplace(0.001, down)", gives: "0.765606"}
    reach:
      text: "The probability that `A` has been entered by the time `t`, which may be `inf`. Of a failure, it is the unreliability."
      example: {on: chain.yaml, of: "pair.reach(1000, down)", gives: "0.314025"}
    survival:
      text: "The probability that `A` has not been entered by the time `t`. Of a failure, it is the reliability R(t)."
      example: {on: chain.yaml, of: "pair.survival(1000, down)", gives: "0.685975"}
    first:
      text: "The probability of entering `A`, and of doing so no later than `B`."
      example: {on: models.yaml, of: "unit.first(hidden, found)", gives: "0.100000"}
    until:
      text: "The probability of being in `B` at some time from `t1` to `t2`, having stayed in `A` until then. `t2` may be `inf`. It needs a chain."
      example: {on: chain.yaml, of: "pair.until(not down, failed == 1, 10, 20)", gives: "0.211382"}
    time_to:
      text: "The mean time until `A` is entered: the MTTF or the MTTDL. It is `inf` if `A` may never be entered."
      example: {on: chain.yaml, of: "pair.time_to(down)", gives: "2650.00"}
    time_to_moment:
      text: "The moment of the whole order `k` of the time until `A` is entered."
      example: {on: chain.yaml, of: "pair.time_to_moment(2, down)", gives: "1.40350e7"}
    time_to_transform:
      text: "The Laplace–Stieltjes transform, at `s`, of the time until `A` is entered."
      example: {on: chain.yaml, of: "pair.time_to_transform(0.001, down)", gives: "0.273598"}
    time_to_quantile:
      text: "The least time by which `A` has been entered with the probability `p`. With 0.1 it is the B10 life."
      example: {on: chain.yaml, of: "pair.time_to_quantile(0.1, down)", gives: "280.895"}
    life:
      text: "The distribution of the time until `A` is entered, for use in any function of a law."
      example: {on: chain.yaml, of: "hazard(pair.life(down), 1000)", gives: "0.000377628"}
    accumulated_until:
      text: "The expected integral of `e` until `A` is entered."
      example: {on: chain.yaml, of: "pair.accumulated_until(down, failed == 1)", gives: "100.000"}
    frequency:
      text: "The long-run number of jumps from `A` to another state in `B`, per unit of time. It gives the failure frequency (ROCOF, PFH), and its reciprocal the MTBF."
      example: {on: chain.yaml, of: "pair.frequency(not down, down)", gives: "0.000384320"}
    sojourn:
      text: "The mean length of a stay in `A`, in the long run: the MDT or MTTR of the failed states, and the MUT of the others."
      example: {on: chain.yaml, of: "pair.sojourn(down)", gives: "2.00000"}
    states:
      text: "The number of states that the model can reach."
      example: {on: chain.yaml, of: "pair.states()", gives: "3.00000"}
    property:
      usage: ["m.property('query')"]
      text: "The value of a query in PRISM's language, or of the property of that name in the model's property file."
      example: {on: models.yaml, of: "queue.property(\"blocking\")", gives: "0.0666667"}
- title: Measures of fault trees and block diagrams
  kind: measure
  page: structures.md#measures
  introduction: "Here `A` is a failure and `x` is a part. The time `t` may be `inf`, and may be left out where nothing depends on time."
  entries:
    probability:
      text: "The probability of the condition `A`, where nothing depends on time. Of a number, it is the mean."
      example: {on: parts.yaml, of: "plant.probability(top)", gives: "0.00129770"}
    birnbaum:
      text: "The Birnbaum importance of `x`: the probability of `A` given that `x` has failed, less that given that it works."
      example: {on: parts.yaml, of: "plant.birnbaum(top, pump[1])", gives: "0.0197802"}
    criticality:
      text: "The criticality importance of `x`: the share by which the probability of `A` falls if `x` never fails."
      example: {on: parts.yaml, of: "plant.criticality(top, pump[1])", gives: "0.152425"}
    diagnostic:
      text: "The diagnostic importance of `x`: the probability that it has failed, given `A`."
      example: {on: parts.yaml, of: "plant.diagnostic(top, pump[1])", gives: "0.160901"}
    raw:
      text: "The risk achievement worth of `x`: the factor by which the probability of `A` rises if `x` has failed."
      example: {on: parts.yaml, of: "plant.raw(top, pump[1])", gives: "16.0901"}
    rrw:
      text: "The risk reduction worth of `x`: the factor by which the probability of `A` falls if `x` never fails."
      example: {on: parts.yaml, of: "plant.rrw(top, power)", gives: "4.35470"}
    fussell_vesely:
      text: "The Fussell–Vesely importance of `x`: the probability that some minimal cut set with `x` has failed, over that of `A`."
      example: {on: parts.yaml, of: "plant.fussell_vesely(top, pump[1])", gives: "0.153348"}
    given:
      text: "The conditional probability of `A`, given the condition `B`."
      example: {on: parts.yaml, of: "plant.given(top, pump[1])", gives: "0.0208801"}
    law_of:
      text: "The distribution of a number `e` over the parts, such as the output of a multi-state system."
      example: {on: parts.yaml, of: "cdf(grid.law_of(turbine), 25)", gives: "0.0600000"}
    signature:
      text: "The probability that failure number `i` brings `A`, if all parts fail one by one in random order."
      example: {on: parts.yaml, of: "plant.signature(2, top)", gives: "0.750000"}
    cut_sets:
      text: "The number of minimal cut sets of `A`, or of those that have exactly `k` parts."
      example: {on: parts.yaml, of: "plant.cut_sets(top, 2)", gives: "3.00000"}
    rare_event:
      text: "The rare-event approximation: the sum of the probabilities of the minimal cut sets of `A`."
      example: {on: parts.yaml, of: "plant.rare_event(top)", gives: "0.00130000"}
    sequence:
      usage: ["m.sequence(\"initiator\", \"sequence\", t)"]
      text: "The probability of a sequence of an Open-PSA event tree. The initiator may be left out if there is only one, and so may the time."
      example: {on: models.yaml, of: "fire.sequence(\"spread\")", gives: "0.0200000"}
- title: Calls of a fit or an optimum
  kind: call
  page: fitting.md#what-a-fit-gives
  introduction: "In these entries `w` is a fit, and `e` is any expression that reads its variables."
  entries:
    value:
      text: "The expression `e` at the estimate of a fit, or at the best design of an optimum."
      example: {on: data.yaml, of: "w.value(shape)", gives: "2.59622"}
    law:
      text: "The fitted distribution."
      example: {on: data.yaml, of: "mean(w.law())", gives: "899.618"}
    error:
      text: "The standard error of `e`, by the observed information and the delta method."
      example: {on: data.yaml, of: "w.error(shape)", gives: "0.912113"}
    lower:
      text: "The lower likelihood-ratio confidence limit of `e`. The two-sided `level` is 0.95 by default."
      example: {on: data.yaml, of: "w.lower(shape, 0.9)", gives: "1.32723"}
    upper:
      text: "The upper likelihood-ratio confidence limit of `e`. The two-sided `level` is 0.95 by default."
      example: {on: data.yaml, of: "w.upper(shape)", gives: "4.74309"}
    loglik:
      text: "The greatest log-likelihood, with no constant left out."
      example: {on: data.yaml, of: "w.loglik()", gives: "-36.5630"}
    aic:
      text: "Akaike's information criterion, 2k − 2 ln L for k variables."
      example: {on: data.yaml, of: "w.aic()", gives: "77.1259"}
    aicc:
      text: "Akaike's information criterion with its correction for a small sample."
      example: {on: data.yaml, of: "w.aicc()", gives: "83.1259"}
    bic:
      text: "The Bayesian information criterion, k ln n − 2 ln L for n units."
      example: {on: data.yaml, of: "w.bic()", gives: "76.3448"}
    ks:
      text: "The Kolmogorov–Smirnov statistic D. It needs a complete sample."
      example: {on: data.yaml, of: "w.ks()", gives: "0.161111"}
    ad:
      text: "The Anderson–Darling statistic A². It needs a complete sample."
      example: {on: data.yaml, of: "w.ad()", gives: "0.171172"}
    cvm:
      text: "The Cramér–von Mises statistic W². It needs a complete sample."
      example: {on: data.yaml, of: "w.cvm()", gives: "0.0228270"}
- title: Laws
  kind: law
  page: laws.md#named-laws
  introduction: "A law is a probability distribution. Its arguments are always named, and each line of an entry is one way to give them."
  entries:
    exponential:
      text: "The exponential distribution, whose hazard rate is constant."
      example: {on: chain.yaml, of: "cdf(exponential(rate = 0.001), 100)", gives: "0.0951626"}
    weibull:
      text: "The Weibull distribution, with the survival function exp(−(t / scale)^shape)."
      example: {on: chain.yaml, of: "survival(weibull(shape = 2, scale = 1000), 500)", gives: "0.778801"}
    pareto:
      text: "The Pareto distribution, with the survival function (scale / t)^shape from `scale` on. A `mean` needs a shape above 1."
      example: {on: chain.yaml, of: "mean(pareto(shape = 3, scale = 10))", gives: "15.0000"}
    gamma:
      text: "The gamma distribution, whose mean is its shape times its scale."
      example: {on: chain.yaml, of: "variance(gamma(shape = 2.5, scale = 4))", gives: "40.0000"}
    erlang:
      text: "The Erlang distribution: the sum of `shape` exponential stages."
      example: {on: chain.yaml, of: "survival(erlang(shape = 2, mean = 200), 100)", gives: "0.735759"}
    lognormal:
      text: "The distribution of a number whose logarithm is normal, with the mean `mu` and the deviation `sigma`. The error factor is its 95% point over its median."
      example: {on: chain.yaml, of: "quantile(lognormal(median = 0.001, error_factor = 3), 0.95)", gives: "0.00300000"}
    loglogistic:
      text: "The log-logistic distribution, with the survival function 1 / (1 + (t / scale)^shape)."
      example: {on: chain.yaml, of: "survival(loglogistic(shape = 2, scale = 100), 200)", gives: "0.200000"}
    inverse_gaussian:
      text: "The inverse Gaussian distribution, whose variance is mean³ / shape."
      example: {on: chain.yaml, of: "variance(inverse_gaussian(mean = 10, shape = 50))", gives: "20.0000"}
    normal:
      text: "The normal distribution, with the standard deviation `sd`."
      example: {on: chain.yaml, of: "cdf(normal(mean = 0, sd = 1), 1.96)", gives: "0.975002"}
    uniform:
      text: "The uniform distribution between two ends."
      example: {on: chain.yaml, of: "mean(uniform(min = 2, max = 8))", gives: "5.00000"}
    triangular:
      text: "The triangular distribution, whose density is greatest at `mode`."
      example: {on: chain.yaml, of: "mean(triangular(min = 1, mode = 2, max = 6))", gives: "3.00000"}
    loguniform:
      text: "The distribution of a number whose logarithm is uniform."
      example: {on: chain.yaml, of: "quantile(loguniform(min = 1e-5, max = 1e-3), 0.5)", gives: "0.000100000"}
    beta:
      text: "The beta distribution from 0 to 1, whose mean is a / (a + b)."
      example: {on: chain.yaml, of: "mean(beta(a = 1, b = 9))", gives: "0.100000"}
    gumbel:
      text: "The Gumbel distribution of a maximum, with the distribution function exp(−exp(−(t − location) / scale))."
      example: {on: chain.yaml, of: "cdf(gumbel(location = 100, scale = 10), 100)", gives: "0.367879"}
    chi_squared:
      text: "The χ² distribution with `df` degrees of freedom."
      example: {on: chain.yaml, of: "quantile(chi_squared(df = 2), 0.9)", gives: "4.60517"}
    student:
      text: "Student's t distribution with `df` degrees of freedom."
      example: {on: chain.yaml, of: "quantile(student(df = 10), 0.975)", gives: "2.22814"}
    poisson:
      text: "The Poisson distribution of a count."
      example: {on: chain.yaml, of: "cdf(poisson(mean = 2), 3)", gives: "0.857123"}
    binomial:
      text: "The binomial distribution of the successes in `n` trials."
      example: {on: chain.yaml, of: "pdf(binomial(n = 3, p = 0.9), 2)", gives: "0.243000"}
    geometric:
      text: "The geometric distribution of the trials up to and with the first success."
      example: {on: chain.yaml, of: "mean(geometric(p = 0.25))", gives: "4.00000"}
    deterministic:
      text: "A fixed value, such as the interval between proof tests."
      example: {on: chain.yaml, of: "mean(deterministic(value = 8760))", gives: "8760.00"}
- title: Functions that make a law
  kind: function
  page: laws.md#laws-from-laws-and-tables
  introduction: "In these entries `d` is a law. The arguments go by position."
  entries:
    shifted:
      text: "The distribution of X + `by`, where X has the law `d`. It gives the three-parameter Weibull distribution."
      example: {on: data.yaml, of: "mean(shifted(life, 100))", gives: "986.227"}
    truncated:
      text: "The distribution of X, given that it lies between two ends. An end may be infinite."
      example: {on: data.yaml, of: "mean(truncated(life, 0, 500))", gives: "324.959"}
    mixture:
      text: "A mixture of some laws, each with its probability."
      example: {on: data.yaml, of: "mean(mixture([0.1, 0.9], [exponential(mean = 50), life]))", gives: "802.604"}
    discrete:
      text: "The distribution that takes each of some values with its probability. A value may be `inf`."
      example: {on: chain.yaml, of: "mean(discrete([1, 10], [0.9, 0.1]))", gives: "1.90000"}
    convolution:
      text: "The distribution of a sum of independent times, such as the life of a cold standby."
      example: {on: data.yaml, of: "mean(convolution(life, life))", gives: "1772.45"}
    empirical:
      text: "The Kaplan–Meier estimate from lists of times, failure flags and counts. The last two may be left out."
      example: {on: data.yaml, of: "survival(empirical(field.age, field.status, field.units), 6000)", gives: "0.555556"}
    law:
      text: "A distribution from a formula over its range. In place of `survival`, the formula may be its `cdf`, its `pdf` or its `hazard`."
      example: {on: chain.yaml, of: "mean(law(x in 0..inf, hazard = 2 * x))", gives: "0.886227"}
    law_of:
      usage: ["law_of(e)", "law_of(e, name, …)"]
      text: "The distribution of `e` when the uncertain names are drawn, or only those that are listed. It stands only inside `mean`, `variance`, `moment`, `cdf`, `survival` and `quantile`."
      example: {on: data.yaml, of: "mean(law_of(min(x)))", gives: "512.019 ± 1.53"}
- title: Functions of a law
  kind: function
  page: laws.md#functions-of-a-law
  introduction: "In these entries `d` is the law of a random variable X."
  entries:
    cdf:
      usage: ["cdf(d, t)"]
      text: "The distribution function: the probability that X is at most `t`."
      example: {on: data.yaml, of: "cdf(life, 500)", gives: "0.221199"}
    survival:
      usage: ["survival(d, t)"]
      text: "The survival function: the probability that X is above `t`."
      example: {on: data.yaml, of: "survival(life, 500)", gives: "0.778801"}
    pdf:
      usage: ["pdf(d, t)"]
      text: "The density at `t`. At a value that has a mass, it is that mass."
      example: {on: data.yaml, of: "pdf(life, 500)", gives: "0.000778801"}
    hazard:
      usage: ["hazard(d, t)"]
      text: "The hazard rate at `t`: the density over the survival function. At a time with a mass, it is the chance of ending there once that time is reached."
      example: {on: data.yaml, of: "hazard(life, 500)", gives: "0.00100000"}
    quantile:
      usage: ["quantile(d, p)"]
      text: "The least value at which the distribution function reaches `p`."
      example: {on: data.yaml, of: "quantile(life, 0.1)", gives: "324.593"}
    mean:
      usage: ["mean(d)", "mean(list)"]
      text: "The mean of a law, or of the items of a list."
      example: {on: data.yaml, of: "mean(life)", gives: "886.227"}
    variance:
      usage: ["variance(d)", "variance(list)"]
      text: "The variance of a law, which is `inf` where it diverges. Of a list, it is the sample variance, which divides by n − 1."
      example: {on: data.yaml, of: "variance(life)", gives: "214602"}
    moment:
      usage: ["moment(d, k)"]
      text: "The mean of X to the power `k`, for any real `k`. Where X can be negative, `k` must be whole."
      example: {on: data.yaml, of: "moment(life, 2)", gives: "1.00000e6"}
    lst:
      usage: ["lst(d, s)"]
      text: "The Laplace–Stieltjes transform at `s`: the mean of exp(−sX)."
      example: {on: data.yaml, of: "lst(life, 0.001)", gives: "0.454359"}
    renewals:
      usage: ["renewals(d, t)"]
      text: "The renewal function: the mean number of renewals up to `t`."
      example: {on: data.yaml, of: "renewals(life, 5000)", gives: "5.27852"}
- title: Integrals, optima and roots
  kind: function
  page: optimisation.md
  introduction: "A variable that has the name of a parameter sets that parameter, so the measures inside follow it."
  entries:
    integral:
      text: "The integral of `e` over a range, whose ends may be infinite."
      example: {on: data.yaml, of: "integral(t in 0..inf, survival(life, t))", gives: "886.227"}
    expectation:
      text: "The mean of `e` where `x` has the law `d`. There may be several independent variables."
      example: {on: data.yaml, of: "expectation(y in life, min(y, 500))", gives: "461.281"}
    minimum:
      text: "The least value of `e` over a range. With `whole a..b`, only whole numbers count."
      example: {on: data.yaml, of: "minimum(T in 100..2000, cost(T))", gives: "0.00408524"}
    maximum:
      text: "The greatest value of `e` over a range. With `whole a..b`, only whole numbers count."
      example: {on: data.yaml, of: "maximum(t in 0..2000, pdf(life, t))", gives: "0.000857764"}
    argmin:
      text: "The place at which `e` is least. Of equal places, it is the first."
      example: {on: data.yaml, of: "argmin(T in 100..2000, cost(T))", gives: "510.655"}
    argmax:
      text: "The place at which `e` is greatest. Of equal places, it is the first."
      example: {on: data.yaml, of: "argmax(t in 0..2000, pdf(life, t))", gives: "707.107"}
    root:
      text: "The least point at which `e` is 0 or changes its sign. With `whole a..b`, it is the least whole number for which a condition holds."
      example: {on: chain.yaml, of: "root(mu in 0.1..10, pair.steady(down) - 1e-4)", gives: "1.40418"}
    derivative:
      text: "The derivative of `e` with respect to a parameter, at its present value."
      example: {on: chain.yaml, of: "derivative(mu, pair.time_to(down))", gives: "5000.00"}
    with:
      text: "The value of `e` with some parameters set to other values, or with another case chosen."
      example: {on: chain.yaml, of: "with(mu = 2, pair.time_to(down))", gives: "10150.0"}
- title: Sums and lists
  kind: function
  page: inputs.md#data
  introduction: "A range `a..b` has whole ends, and includes both. The items of a list are counted from 1."
  entries:
    sum:
      usage: ["sum(i in a..b, e)", "sum(x in list, e)", "sum(list)"]
      text: "The sum of `e` over a range or a list, or of the items of a list. A range may end at `inf`."
      example: {on: chain.yaml, of: "sum(i in 1..inf, 1 / i^2)", gives: "1.64493"}
    prod:
      usage: ["prod(i in a..b, e)", "prod(x in list, e)", "prod(list)"]
      text: "The product of `e` over a range or a list, or of the items of a list."
      example: {on: chain.yaml, of: "prod(i in 1..3, 1 - 0.1 * i)", gives: "0.504000"}
    min:
      usage: ["min(a, b, …)", "min(i in a..b, e)", "min(list)"]
      text: "The least of some numbers, of `e` over a range, or of the items of a list."
      example: {on: data.yaml, of: "min(times)", gives: "410.000"}
    max:
      usage: ["max(a, b, …)", "max(i in a..b, e)", "max(list)"]
      text: "The greatest of some numbers, of `e` over a range, or of the items of a list."
      example: {on: chain.yaml, of: "max(3, 7)", gives: "7.00000"}
    list:
      usage: ["list(i in a..b, e)"]
      text: "The list of the values of `e` over a range."
      example: {on: chain.yaml, of: "sum(list(i in 1..3, i^2))", gives: "14.0000"}
    length:
      text: "The number of items of a list."
      example: {on: data.yaml, of: "length(times)", gives: "5.00000"}
    sorted:
      text: "The items of a list in ascending order."
      example: {on: chain.yaml, of: "sorted([3, 1, 2])[1]", gives: "1.00000"}
- title: Gates and networks
  kind: function
  page: structures.md
  introduction: "These belong to a model of `events` or `blocks`. In a model with `variables`, count with `sum` instead."
  entries:
    at_least:
      text: "A voting gate, which is true if at least `k` of its inputs are. A family stands for all its parts."
      example: {on: parts.yaml, of: "plant.probability(at_least(2, pump))", gives: "0.000298000"}
    connected:
      text: "Whether working blocks join all these nodes of a network. With no argument, it asks that of all nodes."
      example: {on: parts.yaml, of: "grid.probability(connected(1, 3))", gives: "0.979120"}
    flow:
      text: "The maximum flow from one node of a network to another. Either end may be a list of nodes."
      example: {on: parts.yaml, of: "grid.probability(flow(1, 3) >= 100)", gives: "0.801098"}
    pand:
      text: "A priority-AND gate, which fails if all its inputs have failed in their order. It stands only under `gates`, as in `in_order`."
      example: {on: parts.yaml, of: "standby.reach(1000, in_order)", gives: "0.00365530"}
    por:
      text: "A priority-OR gate, which fails if its first input fails before any other. It stands only under `gates`, as in `first`."
      example: {on: parts.yaml, of: "standby.reach(1000, first)", gives: "0.629486"}
    spare:
      text: "A spare gate, which uses the first input that works and is free, and fails if there is none. It stands only under `gates`, as in `top`."
      example: {on: parts.yaml, of: "standby.time_to(top)", gives: "1891.98"}
- title: Time within a model
  kind: function
  page: time.md#rates-that-change
  entries:
    time:
      usage: ["time()"]
      text: "The time since the start. It may stand in the rate of a transition, in the probability of a branch or of a part, and in the `e` of `at` and `accumulated`."
      example: {on: chain.yaml, of: "pair.accumulated(1000, down * exp(-time() / 8760))", gives: "0.723349"}
- title: Firings
  kind: function
  page: nets.md#firings
  entries:
    firings:
      usage: ["firings(name)"]
      text: "Counts the firings of the transitions with this name, in the reward of `steady`, `accumulated` or `accumulated_until`."
      example: {on: chain.yaml, of: "pair.accumulated(8760, firings(repair))", gives: "171.660"}
- title: Names from other files
  kind: function
  page: prism.md
  entries:
    label:
      usage: ["label(\"name\")"]
      text: "The label of this name in a PRISM model."
      example: {on: models.yaml, of: "queue.steady(label(\"full\"))", gives: "0.0666667"}
    reward:
      usage: ["reward(\"name\")"]
      text: "The reward structure of this name in a PRISM model: the state's reward, plus each transition's reward times its rate."
      example: {on: models.yaml, of: "queue.steady(reward(\"jobs\"))", gives: "0.733333"}
    event:
      usage: ["event(\"name\")"]
      text: "The event or the gate of an Open-PSA or Galileo file whose name is no plain word."
      example: {on: models.yaml, of: "cooling.at(100, event(\"P-1\"))", gives: "0.00995017"}
- title: Functions of numbers
  kind: function
  page: spec.md#expressions
  entries:
    if:
      usage: ["if(c, a, b)"]
      text: "The value `a` where the condition `c` holds, and else `b`. Only the one that is needed is evaluated."
      example: {on: chain.yaml, of: "if(mu > 1, 10, 20)", gives: "20.0000"}
    abs:
      usage: ["abs(x)"]
      text: "The absolute value."
      example: {on: chain.yaml, of: "abs(-2.5)", gives: "2.50000"}
    floor:
      usage: ["floor(x)"]
      text: "The greatest whole number that is not above `x`, by the decimals as they are typed."
      example: {on: chain.yaml, of: "floor(0.3 / 0.1)", gives: "3.00000"}
    ceil:
      usage: ["ceil(x)"]
      text: "The least whole number that is not below `x`."
      example: {on: chain.yaml, of: "ceil(2.1)", gives: "3.00000"}
    round:
      usage: ["round(x)"]
      text: "The nearest whole number."
      example: {on: chain.yaml, of: "round(2.6)", gives: "3.00000"}
    mod:
      usage: ["mod(x, y)"]
      text: "The remainder of `x` divided by `y`. It has the sign of `y`."
      example: {on: chain.yaml, of: "mod(-1, 24)", gives: "23.0000"}
    exp:
      usage: ["exp(x)"]
      text: "The exponential function."
      example: {on: chain.yaml, of: "exp(-1)", gives: "0.367879"}
    expm1:
      usage: ["expm1(x)"]
      text: "The exponential function less 1."
      example: {on: chain.yaml, of: "expm1(1e-10)", gives: "1.00000e-10"}
    ln:
      usage: ["ln(x)"]
      text: "The natural logarithm. There is no `log`, since its base would be unclear."
      example: {on: chain.yaml, of: "ln(2)", gives: "0.693147"}
    log1p:
      usage: ["log1p(x)"]
      text: "The natural logarithm of 1 + x."
      example: {on: chain.yaml, of: "log1p(1e-10)", gives: "1.00000e-10"}
    log2:
      usage: ["log2(x)"]
      text: "The logarithm to the base 2."
      example: {on: chain.yaml, of: "log2(1024)", gives: "10.0000"}
    log10:
      usage: ["log10(x)"]
      text: "The logarithm to the base 10."
      example: {on: chain.yaml, of: "log10(0.001)", gives: "-3.00000"}
    sqrt:
      usage: ["sqrt(x)"]
      text: "The square root."
      example: {on: chain.yaml, of: "sqrt(2)", gives: "1.41421"}
    sin:
      usage: ["sin(x)"]
      text: "The sine of an angle in radians."
      example: {on: chain.yaml, of: "sin(pi / 6)", gives: "0.500000"}
    cos:
      usage: ["cos(x)"]
      text: "The cosine of an angle in radians."
      example: {on: chain.yaml, of: "cos(pi / 3)", gives: "0.500000"}
    tan:
      usage: ["tan(x)"]
      text: "The tangent of an angle in radians."
      example: {on: chain.yaml, of: "tan(pi / 4)", gives: "1.00000"}
    atan:
      usage: ["atan(x)"]
      text: "The arc tangent, in radians."
      example: {on: chain.yaml, of: "atan(1)", gives: "0.785398"}
    binomial:
      usage: ["binomial(n, k)"]
      text: "The binomial coefficient. With named arguments, `binomial` is the law."
      example: {on: chain.yaml, of: "binomial(5, 2)", gives: "10.0000"}
    factorial:
      usage: ["factorial(n)"]
      text: "The product of the whole numbers from 1 to `n`."
      example: {on: chain.yaml, of: "factorial(5)", gives: "120.000"}
    erf:
      usage: ["erf(x)"]
      text: "The error function."
      example: {on: chain.yaml, of: "erf(1)", gives: "0.842701"}
    erfc:
      usage: ["erfc(x)"]
      text: "The complementary error function, 1 − erf(x)."
      example: {on: chain.yaml, of: "erfc(5)", gives: "1.53746e-12"}
    gamma:
      usage: ["gamma(x)"]
      text: "The gamma function. With named arguments, `gamma` is the law."
      example: {on: chain.yaml, of: "gamma(1.5)", gives: "0.886227"}
    lngamma:
      usage: ["lngamma(x)"]
      text: "The logarithm of the size of the gamma function."
      example: {on: chain.yaml, of: "lngamma(200)", gives: "857.934"}
    digamma:
      usage: ["digamma(x)"]
      text: "The digamma function ψ, which is the derivative of `lngamma`."
      example: {on: chain.yaml, of: "digamma(1)", gives: "-0.577216"}
    beta:
      usage: ["beta(a, b)"]
      text: "Euler's beta function. With named arguments, `beta` is the law."
      example: {on: chain.yaml, of: "beta(2, 3)", gives: "0.0833333"}
    gamma_p:
      usage: ["gamma_p(a, x)"]
      text: "The regularised lower incomplete gamma function."
      example: {on: chain.yaml, of: "gamma_p(2, 1)", gives: "0.264241"}
    gamma_q:
      usage: ["gamma_q(a, x)"]
      text: "The regularised upper incomplete gamma function, 1 − gamma_p(a, x)."
      example: {on: chain.yaml, of: "gamma_q(2, 1)", gives: "0.735759"}
    beta_i:
      usage: ["beta_i(a, b, x)"]
      text: "The regularised incomplete beta function."
      example: {on: chain.yaml, of: "beta_i(2, 3, 0.5)", gives: "0.687500"}
- title: Conditions, constants and units
  kind: function
  page: spec.md#expressions
  entries:
    "and":
      usage: ["a and b"]
      text: "True if both conditions are. A true condition counts as 1, and any number but 0 is true."
      example: {on: chain.yaml, of: "lam < 1 and mu < 1", gives: "1.00000"}
    "or":
      usage: ["a or b"]
      text: "True if either condition is. It binds less tightly than `and`."
      example: {on: chain.yaml, of: "lam > 1 or mu < 1", gives: "1.00000"}
    "not":
      usage: ["not a"]
      text: "True if the condition is false. It binds more tightly than `and`."
      example: {on: chain.yaml, of: "pair.steady(not down)", gives: "0.999231"}
    "inf":
      usage: ["inf"]
      text: "Infinity, as a time or as the end of a range."
      example: {on: chain.yaml, of: "integral(x in 0..inf, exp(-2 * x))", gives: "0.500000"}
    "pi":
      usage: ["pi"]
      text: "The number π, unless the spec has a `pi` of its own."
      example: {on: chain.yaml, of: "2 * pi", gives: "6.28319"}
    "year":
      usage: ["2 years", "MTTF / year"]
      text: "The constant 8760, since time is counted in hours. The other units are `second`, `minute`, `hour`, `day`, `week` and `month`."
      example: {on: chain.yaml, of: "2 years", gives: "17520.0"}
    "FIT":
      usage: ["850 FIT"]
      text: "Failures in time: the constant 1e-9, as a rate per hour."
      example: {on: chain.yaml, of: "850 FIT", gives: "8.50000e-7"}
    "whole":
      usage: ["n in whole a..b"]
      text: "Restricts the variable of an optimum or a root to the integers."
      example: {on: chain.yaml, of: "root(n in whole 1..20, lam^n < 1e-7)", gives: "4.00000"}
- title: Values of an axis
  kind: function
  page: spec.md#sweeps
  entries:
    "linspace":
      usage: ["linspace(a, b, n)"]
      text: "Gives an axis of a sweep `n` evenly spaced values from `a` to `b`."
      example: {on: chain.yaml, of: "t: \"linspace(0, 5000, 11)\""}
    "logspace":
      usage: ["logspace(a, b, n)"]
      text: "Gives an axis of a sweep `n` values from `a` to `b`, with equal ratios. `a` and `b` are the end values, and not their exponents."
      example: {on: chain.yaml, of: "lam: \"logspace(1e-4, 1e-2, 3)\""}
