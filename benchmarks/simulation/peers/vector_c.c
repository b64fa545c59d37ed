/* float32 tiles, xoshiro128++ a lane, Box-Muller, and libmvec's vector sinf, cosf and logf.
   Sines and cosines have loops of their own: together, gcc makes them one scalar sincosf. */
#include <math.h>
#include <stdint.h>

#define TILE 256
#define EACH for (int i = 0; i < TILE; i++)

static uint32_t a[TILE], b[TILE], c[TILE], d[TILE];
static float normal[2][TILE];

static inline uint32_t rotate(uint32_t word, int by) { return word << by | word >> (32 - by); }

static inline float uniform(int i) {
    uint32_t bits = rotate(a[i] + d[i], 7) + a[i], shifted = b[i] << 9;
    c[i] ^= a[i], d[i] ^= b[i], b[i] ^= c[i], a[i] ^= d[i];
    c[i] ^= shifted, d[i] = rotate(d[i], 11);
    return (int32_t)(bits >> 1) * 0x1p-31f + 0x1p-32f;
}

static void draw_normals(void) {
    float radius[TILE], angle[TILE];
    EACH radius[i] = uniform(i), angle[i] = 6.2831853f * uniform(i);
    EACH radius[i] = sqrtf(-2 * logf(radius[i]));
    EACH normal[0][i] = radius[i] * cosf(angle[i]);
    EACH normal[1][i] = radius[i] * sinf(angle[i]);
}

void squared_displacements(int trajectories, const uint32_t *seeds, double *r2) {
    const float dt = DT, friction = DT / BETA, kick = sqrt(2 * DT) / BETA;
    for (int first = 0; first < trajectories; first += TILE, seeds += 4 * TILE) {
        float x[TILE] = {0}, y[TILE] = {0}, theta[TILE], omega[TILE];
        EACH a[i] = seeds[4 * i], b[i] = seeds[4 * i + 1], c[i] = seeds[4 * i + 2], d[i] = seeds[4 * i + 3];
        draw_normals();
        EACH theta[i] = 6.2831853f * uniform(i), omega[i] = normal[0][i] / sqrt(BETA);
        for (int step = 0; step < STEPS; step++) {
            if (step % 2 == 0) draw_normals();
            EACH x[i] += cosf(theta[i]);
            EACH y[i] += sinf(theta[i]);
            EACH theta[i] += dt * omega[i], omega[i] += kick * normal[step % 2][i] - friction * omega[i];
        }
        draw_normals();
        EACH r2[first + i] = pow(SPEED * DT * x[i] + sqrt(2 * DT * STEPS) * normal[0][i], 2) +
                             pow(SPEED * DT * y[i] + sqrt(2 * DT * STEPS) * normal[1][i], 2);
    }
}
