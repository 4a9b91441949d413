/*
 * The math library as Frama-C sees it: any argument is allowed, and any result may come. Its own header forbids NaN, the infinities
 * and domain errors, for all of which IEEE 754 and C99's Annex F define the result.
 */
#include "any.h"

#define INFINITY ((float)any_real())
#define NAN ((float)any_real())
#define ANY_DOUBLE(x) ((void)(x), any_real())
#define ANY_FLOAT(x) ((float)ANY_DOUBLE(x))

#define fabs ANY_DOUBLE
#define fabsf ANY_FLOAT
#define floor ANY_DOUBLE
#define floorf ANY_FLOAT
#define ceil ANY_DOUBLE
#define ceilf ANY_FLOAT
#define round ANY_DOUBLE
#define roundf ANY_FLOAT
#define sqrt ANY_DOUBLE
#define sqrtf ANY_FLOAT
#define exp ANY_DOUBLE
#define expf ANY_FLOAT
#define log ANY_DOUBLE
#define logf ANY_FLOAT
#define log10 ANY_DOUBLE
#define log10f ANY_FLOAT
#define sin ANY_DOUBLE
#define sinf ANY_FLOAT
#define cos ANY_DOUBLE
#define cosf ANY_FLOAT
#define tan ANY_DOUBLE
#define tanf ANY_FLOAT
#define asin ANY_DOUBLE
#define asinf ANY_FLOAT
#define acos ANY_DOUBLE
#define acosf ANY_FLOAT
#define atan ANY_DOUBLE
#define atanf ANY_FLOAT
#define sinh ANY_DOUBLE
#define sinhf ANY_FLOAT
#define cosh ANY_DOUBLE
#define coshf ANY_FLOAT
#define tanh ANY_DOUBLE
#define tanhf ANY_FLOAT
#define asinh ANY_DOUBLE
#define asinhf ANY_FLOAT
#define acosh ANY_DOUBLE
#define acoshf ANY_FLOAT
#define atanh ANY_DOUBLE
#define atanhf ANY_FLOAT
#define pow(x, y) ((void)(x), ANY_DOUBLE(y))
#define powf(x, y) ((void)(x), ANY_FLOAT(y))
#define atan2(x, y) ((void)(x), ANY_DOUBLE(y))
#define atan2f(x, y) ((void)(x), ANY_FLOAT(y))
#define fmod(x, y) ((void)(x), ANY_DOUBLE(y))
#define fmodf(x, y) ((void)(x), ANY_FLOAT(y))
