/* Draws the papers' figures and the tools through the C interface.
 *
 *     gallery FOLDER
 */
#include "gallery.h"

int main(int argc, char **argv) {
    void (*const figures[])(const char *) = {
        draw_gamma,        draw_mu,   draw_weights, draw_refinement, draw_local,   draw_displacement,
        draw_conditioning, draw_fits, draw_cubics,  draw_bicubics,   draw_circles, draw_tools,
    };
    if (argc != 2) {
        fputs("usage: gallery FOLDER\n", stderr);
        return 2;
    }
    for (size_t i = 0; i < COUNT_OF(figures); i++) figures[i](argv[1]);
    return 0;
}
