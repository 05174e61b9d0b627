// The state-space model by age, in the form that North Sea cod has: recruits as a random walk, steps of ln F correlated between
// neighbours, a plus group, independent errors and catch multipliers. Ages, years and parameters count from 0.
#include <TMB.hpp>

template <class Type> Type objective_function<Type>::operator()() {
  DATA_MATRIX(m);          // year by age, as are the next two
  DATA_MATRIX(maturity);
  DATA_MATRIX(weight);
  DATA_IVECTOR(year);      // of each observation, as are the next six
  DATA_IVECTOR(age);
  DATA_IVECTOR(q_place);   // -1 for a catch
  DATA_IVECTOR(sd_place);
  DATA_IVECTOR(multiplier_place);
  DATA_VECTOR(time);
  DATA_VECTOR(log_value);
  DATA_IVECTOR(f_sd_place);
  DATA_IVECTOR(numbers_sd_place);
  DATA_INTEGER(correlation_place);
  PARAMETER_VECTOR(theta); // logs, but for the correlation's inverse tanh
  PARAMETER_MATRIX(log_numbers);
  PARAMETER_MATRIX(log_f);

  int years = m.rows(), ages = m.cols();
  Type rho = tanh(theta(correlation_place));
  Type loss = 0;
  for (int y = 1; y < years; y++) {
    Type before = 0;
    for (int a = 0; a < ages; a++) {
      Type step = (log_f(y, a) - log_f(y - 1, a)) / exp(theta(f_sd_place(a)));
      loss -= dnorm(step, rho * before, a == 0 ? Type(1) : sqrt(1 - rho * rho), true) - theta(f_sd_place(a));
      before = step;
      Type expected = a == 0 ? log_numbers(y - 1, 0) : log_numbers(y - 1, a - 1) - exp(log_f(y - 1, a - 1)) - m(y - 1, a - 1);
      if (a == ages - 1) expected = log(exp(expected) + exp(log_numbers(y - 1, a) - exp(log_f(y - 1, a)) - m(y - 1, a)));
      loss -= dnorm(log_numbers(y, a), expected, exp(theta(numbers_sd_place(a))), true);
    }
  }

  for (int i = 0; i < log_value.size(); i++) {
    int y = year(i), a = age(i);
    Type z = exp(log_f(y, a)) + m(y, a);
    Type expected = log_numbers(y, a) + (q_place(i) < 0 ? log_f(y, a) - log(z) + log(1 - exp(-z)) : theta(q_place(i)) - z * time(i));
    if (multiplier_place(i) >= 0) expected -= theta(multiplier_place(i));
    loss -= dnorm(log_value(i), expected, exp(theta(sd_place(i))), true);
  }

  vector<Type> log_ssb(years);
  for (int y = 0; y < years; y++) {
    Type ssb = 0;
    for (int a = 0; a < ages; a++) ssb += exp(log_numbers(y, a)) * maturity(y, a) * weight(y, a);
    log_ssb(y) = log(ssb);
  }
  ADREPORT(log_ssb);
  return loss;
}
