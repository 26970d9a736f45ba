/* The peer of examples/benchmarks/nbody.nx. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define BODIES 5
#define SOLAR_MASS (4 * M_PI * M_PI)
#define DAYS_PER_YEAR 365.24
#define STEP 0.01

typedef struct {
  double x, y, z;
} vector;

typedef struct {
  vector position, velocity;
  double mass;
} body;

static vector add(vector v, vector w) { return (vector){v.x + w.x, v.y + w.y, v.z + w.z}; }
static vector sub(vector v, vector w) { return (vector){v.x - w.x, v.y - w.y, v.z - w.z}; }
static vector scaled(vector v, double f) { return (vector){v.x * f, v.y * f, v.z * f}; }
static double squared_length(vector v) { return v.x * v.x + v.y * v.y + v.z * v.z; }

static void advance(body *bodies) {
  for (body *one = bodies; one < bodies + BODIES; one++) {
    vector velocity = one->velocity;
    for (body *other = one + 1; other < bodies + BODIES; other++) {
      vector gap = sub(one->position, other->position);
      double squared = squared_length(gap);
      double pull = STEP / (squared * sqrt(squared));
      velocity = sub(velocity, scaled(gap, other->mass * pull));
      other->velocity = add(other->velocity, scaled(gap, one->mass * pull));
    }
    one->velocity = velocity;
    one->position = add(one->position, scaled(velocity, STEP));
  }
}

static double energy(const body *bodies) {
  double total = 0;
  for (const body *one = bodies; one < bodies + BODIES; one++) {
    total += 0.5 * one->mass * squared_length(one->velocity);
    for (const body *other = one + 1; other < bodies + BODIES; other++) {
      total -= one->mass * other->mass / sqrt(squared_length(sub(one->position, other->position)));
    }
  }
  return total;
}

int main(int argc, char **argv) {
  /* Velocities are by the day here, and masses in suns. */
  body bodies[BODIES] = {
      {.mass = 1},
      {{4.84143144246472082945, -1.16032004402742839362, -1.03622044471123109494e-1},
       {1.66007664274403694959e-3, 7.69901118419740425025e-3, -6.90460016972063023554e-5},
       9.54791938424326609124e-4},
      {{8.34336671824457987790, 4.12479856412430479374, -4.03523417114321381099e-1},
       {-2.76742510726862411081e-3, 4.99852801234917238946e-3, 2.30417297573763929463e-5},
       2.85885980666130812119e-4},
      {{1.28943695621391310164e1, -1.51111514016986312525e1, -2.23307578892655734264e-1},
       {2.96460137564761618652e-3, 2.37847173959480950187e-3, -2.96589568540237556131e-5},
       4.36624404335156298062e-5},
      {{1.53796971148509165498e1, -2.59193146099879641146e1, 1.79258772950371181757e-1},
       {2.68067772490389322511e-3, 1.62824170038242295431e-3, -9.51592254519715870971e-5},
       5.15138902046611451304e-5},
  };
  vector momentum = {0};
  for (body *each = bodies; each < bodies + BODIES; each++) {
    each->velocity = scaled(each->velocity, DAYS_PER_YEAR);
    each->mass *= SOLAR_MASS;
    momentum = add(momentum, scaled(each->velocity, each->mass));
  }
  bodies[0].velocity = scaled(momentum, -1 / SOLAR_MASS);
  printf("%.9f\n", energy(bodies));
  for (long steps = atol(argv[1]); steps > 0; steps--) advance(bodies);
  printf("%.9f\n", energy(bodies));
}
