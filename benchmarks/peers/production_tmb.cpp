// The in-loop Schaefer model of the `production-refits` benchmark, for TMB. With no states it has observation error alone.
#include <TMB.hpp>

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(landings);
  DATA_VECTOR(index);
  PARAMETER(log_r);
  PARAMETER(log_k);
  PARAMETER(log_q);
  PARAMETER(log_sd);
  PARAMETER(log_process_sd);
  PARAMETER_VECTOR(states);
  Type r = exp(log_r), k = exp(log_k), lowest = Type(0.0005) * k, expected = k;
  Type loss = -dnorm(log_r, Type(log(0.4)), Type(0.5), true) - dnorm(log_k, Type(log(1000.0)), Type(1), true);
  if (states.size() > 0) loss -= dnorm(log_process_sd, Type(log(0.1)), Type(0.5), true);
  for (int t = 0; t < landings.size(); t++) {
    Type biomass = expected;
    if (states.size() > 0) {
      loss -= dnorm(states(t), log(expected), exp(log_process_sd), true);
      biomass = exp(states(t));
    }
    loss -= dnorm(log(index(t)), log_q + log(biomass), exp(log_sd), true);
    Type next = biomass + r * biomass * (1 - biomass / k) - landings(t);
    expected = CppAD::CondExpGt(next, lowest, next, lowest);
  }
  Type log_status = log(2 * expected / k), log_catch = log(expected * r / 2);
  ADREPORT(log_status);
  ADREPORT(log_catch);
  return loss;
}
